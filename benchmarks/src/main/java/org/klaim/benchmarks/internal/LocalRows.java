package org.klaim.benchmarks.internal;

import static org.klaim.benchmarks.internal.BenchmarkRow.format;
import static org.klaim.benchmarks.internal.BenchmarkRow.scaled;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.klaim.benchmarks.internal.BenchmarkRow.Figures;
import org.klaim.benchmarks.internal.micro.KeyedReadBenchmark;
import org.klaim.benchmarks.internal.micro.OutInBenchmark;
import org.klaim.benchmarks.internal.micro.PingPongBenchmark;
import org.klaim.benchmarks.internal.trial.IdleExpiriesTrial;
import org.klaim.benchmarks.internal.trial.WarmUpTrial;

/** The cost of single actions in one JVM. */
final class LocalRows {
    private static final int WARM_UP_RUNS = 5;
    private static final int WARM_UP_SECONDS = 8;

    private LocalRows() {}

    static List<BenchmarkRow> all() {
        List<BenchmarkRow> rows = new ArrayList<>();
        rows.add(new BenchmarkRow(
                "local",
                "1.5x",
                false,
                scale -> beside(
                        "`out` + `in`, three fields", OutInBenchmark.class, Map.of(), "LinkedBlockingQueue", 1.5)));
        rows.add(new BenchmarkRow("warm-up", "2x", false, scale -> warmUp()));
        for (int position = 0; position < 3; position++) {
            int key = position;
            rows.add(new BenchmarkRow("keyed", "2x", key == 1, scale -> keyed(scaled(1_000_000, scale), key)));
        }
        rows.add(new BenchmarkRow("waiters", "2x", true, scale -> unrelated("waiters", scaled(100_000, scale))));
        rows.add(new BenchmarkRow("watchers", "2x", true, scale -> unrelated("watchers", scaled(10_000, scale))));
        rows.add(new BenchmarkRow("expiries", "idle", true, scale -> expiries(scaled(1_000_000, scale))));
        rows.add(new BenchmarkRow("ping-pong", "3x", false, scale -> pingPong()));
        return rows;
    }

    /** The median of several new JVMs, since the order in which the compiler works differs among them. */
    private static Figures warmUp() throws Exception {
        List<double[]> runs = new ArrayList<>();
        for (int i = 0; i < WARM_UP_RUNS; i++) {
            runs.add(TrialLauncher.trial(WarmUpTrial.class, "2g", WARM_UP_SECONDS));
        }
        runs.sort(Comparator.comparingDouble(seconds -> seconds[1] / seconds[WARM_UP_SECONDS - 1]));
        double[] median = runs.get(WARM_UP_RUNS / 2);
        return Figures.ofTimes(
                "`out` + `in` in the second second of a new JVM", median[1], "warm", median[WARM_UP_SECONDS - 1], 2);
    }

    private static Figures expiries(int count) throws Exception {
        double[] trial = TrialLauncher.trial(IdleExpiriesTrial.class, "8g", count);
        return new Figures(
                format("processor time in an idle second, with %,d pending expiries", count),
                format("%s; %.0f bytes each", BenchmarkRow.time(trial[1]), trial[2]),
                "with none: " + BenchmarkRow.time(trial[0]),
                trial[1] - trial[0] < 1e6);
    }

    private static Figures keyed(int size, int position) throws Exception {
        String work = format("`read` among %,d, key in field %d", size, position);
        Map<String, Integer> params = Map.of("size", size, "position", position);
        Figures figures = beside(work, KeyedReadBenchmark.class, params, "ConcurrentHashMap", 2);
        String serial = BenchmarkRow.time(JmhRunner.nanos(KeyedReadBenchmark.class, "serial", params));
        return new Figures(work, figures.klaim(), figures.baseline() + "; serial: " + serial, figures.met());
    }

    private static Figures pingPong() throws Exception {
        Figures figures =
                beside("a round trip of two Java processes", PingPongBenchmark.class, Map.of(), "SynchronousQueues", 3);
        double together = JmhRunner.nanos(
                PingPongBenchmark.class, "klaim", Map.of(), "-Djdk.virtualThreadScheduler.parallelism=1");
        String both = figures.klaim() + "; on one carrier: " + BenchmarkRow.time(together);
        return new Figures(figures.work(), both, figures.baseline(), figures.met());
    }

    private static Figures unrelated(String who, int count) throws Exception {
        return Figures.ofTimes(
                format("`out` + `in` with %,d unrelated %s", count, who),
                JmhRunner.nanos(OutInBenchmark.class, "klaim", Map.of(who, count)),
                "with none",
                JmhRunner.nanos(OutInBenchmark.class, "klaim", Map.of()),
                2);
    }

    private static Figures beside(String work, Class<?> type, Map<String, Integer> params, String baseline, double most)
            throws Exception {
        return Figures.ofTimes(
                work,
                JmhRunner.nanos(type, "klaim", params),
                baseline,
                JmhRunner.nanos(type, "baseline", params),
                most);
    }
}
