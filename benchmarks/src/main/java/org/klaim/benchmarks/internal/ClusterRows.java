package org.klaim.benchmarks.internal;

import static org.klaim.benchmarks.internal.BenchmarkRow.format;
import static org.klaim.benchmarks.internal.BenchmarkRow.scaled;

import java.util.List;
import org.klaim.benchmarks.internal.BenchmarkRow.Figures;
import org.klaim.benchmarks.internal.trial.BusBaseline;
import org.klaim.benchmarks.internal.trial.DiskTrial;
import org.klaim.benchmarks.internal.trial.DurableRedisBaseline;
import org.klaim.benchmarks.internal.trial.EtcdBaseline;
import org.klaim.benchmarks.internal.trial.HazelcastQueueBaseline;
import org.klaim.benchmarks.internal.trial.IdleClusterTrial;
import org.klaim.benchmarks.internal.trial.RemoteActionTrial;
import org.klaim.benchmarks.internal.trial.ScratchDirectory;

/** Real JVMs on loopback. */
final class ClusterRows {
    private static final int IN_FLIGHT = 256;

    private ClusterRows() {}

    static List<BenchmarkRow> all() {
        return List.of(
                new BenchmarkRow("remote", "1.3x", false, scale -> oneAtATime()),
                new BenchmarkRow("pipelined", "10x the rate", true, scale -> pipelined(scaled(IN_FLIGHT, scale))),
                new BenchmarkRow(
                        "replicated", "2x the rate", true, scale -> replicated(scaled(IN_FLIGHT, scale), 1, 2)),
                new BenchmarkRow("replicated-few", "1x the rate", false, scale -> replicated(1, 2, 1)),
                new BenchmarkRow("replicated-few", "1x the rate", false, scale -> replicated(26, 2, 1)),
                new BenchmarkRow("disk-three", "1x the rate", false, scale -> threeOnDisk(1, 1)),
                new BenchmarkRow("disk-three", "3x the rate", false, scale -> threeOnDisk(IN_FLIGHT, 3)),
                new BenchmarkRow("disk-one", "1x the rate", false, scale -> oneOnDisk(1, 1)),
                new BenchmarkRow("disk-one", "0.5x the rate", false, scale -> oneOnDisk(IN_FLIGHT, 0.5)),
                new BenchmarkRow("disk-start", "10 s", true, scale -> startFromDisk(scaled(1_000_000, scale))),
                new BenchmarkRow("idle-cluster", "5% of a core", true, scale -> idle(scaled(1_000, scale))),
                new BenchmarkRow("takeover", "3 s", true, scale -> takeover(scaled(100_000, scale))));
    }

    private static Figures oneAtATime() throws Exception {
        return Figures.ofTimes(
                "an action on another JVM",
                1e9 / figure(RemoteActionTrial.class, "plain", 1),
                "the bus's request and reply",
                1e9 / figure(BusBaseline.class, 1),
                1.3);
    }

    private static Figures pipelined(int inFlight) throws Exception {
        return Figures.ofRates(
                format("actions on another JVM, %,d in flight", inFlight),
                figure(RemoteActionTrial.class, "plain", inFlight),
                "the bus",
                figure(BusBaseline.class, inFlight),
                10);
    }

    private static Figures replicated(int inFlight, int backups, double least) throws Exception {
        return Figures.ofRates(
                format("replicated `out` + `in`, three JVMs, %,d in flight", inFlight),
                figure(RemoteActionTrial.class, "replicated", inFlight),
                backups == 1 ? "IQueue, one backup" : "IQueue, two backups",
                figure(HazelcastQueueBaseline.class, inFlight, backups),
                least);
    }

    private static Figures threeOnDisk(int inFlight, double least) throws Exception {
        try (ScratchDirectory scratch = new ScratchDirectory()) {
            return Figures.ofRates(
                    format("`out` on disk, three JVMs, %,d in flight", inFlight),
                    figure(DiskTrial.class, "three", inFlight, scratch.path()),
                    "puts on three etcd members",
                    figure(EtcdBaseline.class, inFlight, scratch.path()),
                    least);
        }
    }

    private static Figures oneOnDisk(int inFlight, double least) throws Exception {
        try (ScratchDirectory scratch = new ScratchDirectory()) {
            return Figures.ofRates(
                    format("`out` on disk, one host, %,d in flight", inFlight),
                    figure(DiskTrial.class, "one", inFlight, scratch.path()),
                    "Redis, `appendfsync always`",
                    figure(DurableRedisBaseline.class, inFlight),
                    least);
        }
    }

    private static Figures startFromDisk(int tuples) throws Exception {
        try (ScratchDirectory scratch = new ScratchDirectory()) {
            TrialLauncher.trial(DiskTrial.class, "2g", "fill", tuples, scratch.path());
            double nanos = figure(DiskTrial.class, "start", tuples, scratch.path());
            return new Figures(
                    format("a new JVM serves %,d tuples from disk", tuples),
                    BenchmarkRow.time(nanos),
                    "",
                    nanos < 10e9);
        }
    }

    private static Figures idle(int nodes) throws Exception {
        double share = figure(IdleClusterTrial.class, nodes);
        return new Figures(
                format("%,d replicated nodes on three idle JVMs", nodes),
                format("%.1f%% of a core at most", 100 * share),
                "",
                share < 0.05);
    }

    private static Figures takeover(int tuples) throws Exception {
        double nanos = figure(RemoteActionTrial.class, "takeover", tuples);
        return new Figures(
                format("a replicated node of %,d tuples serves after `kill -9`", tuples),
                BenchmarkRow.time(nanos),
                "",
                nanos < 3e9);
    }

    private static double figure(Class<?> trial, Object... arguments) throws Exception {
        return TrialLauncher.trial(trial, "2g", arguments)[0];
    }
}
