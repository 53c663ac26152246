package org.klaim.benchmarks.internal;

import static org.klaim.benchmarks.internal.BenchmarkRow.format;
import static org.klaim.benchmarks.internal.BenchmarkRow.scaled;
import static org.klaim.benchmarks.internal.BenchmarkRow.time;

import java.util.List;
import org.klaim.benchmarks.internal.BenchmarkRow.Figures;
import org.klaim.benchmarks.internal.trial.ClientTrial;
import org.klaim.benchmarks.internal.trial.DumpTrial;
import org.klaim.benchmarks.internal.trial.HttpTrial;
import org.klaim.benchmarks.internal.trial.JobTrial;

/** The rows of programs outside the cluster, most of them beside Redis. */
final class GatewayRows {
    private GatewayRows() {}

    static List<BenchmarkRow> all() {
        return List.of(
                besideRedis("http", "`out` over HTTP, one connection", "`RPUSH`", 0.7, HttpTrial.class, 1),
                besideRedis("http", "`out` over HTTP, 32 connections", "`RPUSH`", 1, HttpTrial.class, 32),
                besideRedis("client", "`klaim-client`, 256 in flight", "pipelined", 0.5, ClientTrial.class, 256),
                besideRedis("jobs", "put, claim and commit on disk, one at a time", "Streams", 1, JobTrial.class, 1),
                besideRedis("jobs", "put, claim and commit on disk, 64 in flight", "Streams", 1, JobTrial.class, 64),
                new BenchmarkRow("dump", "20 s each", true, scale -> dumpAndLoad(scaled(1_000_000, scale))));
    }

    private static BenchmarkRow besideRedis(
            String name, String work, String baseline, double least, Class<?> trial, int concurrency) {
        return new BenchmarkRow(
                name,
                format("%.1fx the rate", least),
                false,
                scale -> Figures.ofRates(
                        work,
                        TrialLauncher.trial(trial, "2g", "klaim", concurrency)[0],
                        "Redis " + baseline,
                        TrialLauncher.trial(trial, "2g", "redis", concurrency)[0],
                        least));
    }

    private static Figures dumpAndLoad(int tuples) throws Exception {
        double[] nanos = TrialLauncher.trial(DumpTrial.class, "4g", tuples);
        return new Figures(
                format("`klaim dump`; `klaim load` of %,d tuples on disk, in a 256 MB heap", tuples),
                time(nanos[0]) + "; " + time(nanos[1]),
                "",
                nanos[0] < 20e9 && nanos[1] < 20e9);
    }
}
