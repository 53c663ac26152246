package org.klaim.benchmarks.internal;

import static org.klaim.benchmarks.internal.BenchmarkRow.format;
import static org.klaim.benchmarks.internal.BenchmarkRow.scaled;

import java.util.List;
import org.klaim.benchmarks.internal.BenchmarkRow.Figures;
import org.klaim.benchmarks.internal.trial.BusBaseline;
import org.klaim.benchmarks.internal.trial.QueueBaseline;
import org.klaim.benchmarks.internal.trial.RemoteActionTrial;

/** Real JVMs on loopback. */
final class ClusterRows {
    private static final int IN_FLIGHT = 256;

    private ClusterRows() {}

    static List<BenchmarkRow> all() {
        return List.of(
                new BenchmarkRow("remote", "1.3x", false, scale -> oneAtATime()),
                new BenchmarkRow("pipelined", "10x the rate", true, scale -> pipelined(scaled(IN_FLIGHT, scale))),
                new BenchmarkRow("replicated", "2x the rate", true, scale -> replicated(scaled(IN_FLIGHT, scale))),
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

    private static Figures replicated(int inFlight) throws Exception {
        return Figures.ofRates(
                format("replicated `out` + `in`, three JVMs, %,d in flight", inFlight),
                figure(RemoteActionTrial.class, "replicated", inFlight),
                "IQueue, one backup",
                figure(QueueBaseline.class, inFlight),
                2);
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
