package org.klaim.benchmarks.internal;

import static org.klaim.benchmarks.internal.BenchmarkRow.format;
import static org.klaim.benchmarks.internal.BenchmarkRow.scaled;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.klaim.benchmarks.internal.BenchmarkRow.Figures;
import org.klaim.benchmarks.internal.micro.KeyedReadBenchmark;
import org.klaim.benchmarks.internal.micro.OutInBenchmark;
import org.klaim.benchmarks.internal.micro.PingPongBenchmark;

/** The cost of single actions in one JVM. */
final class LocalRows {
    private LocalRows() {}

    static List<BenchmarkRow> all() {
        List<BenchmarkRow> rows = new ArrayList<>();
        rows.add(new BenchmarkRow(
                "local",
                "1.5x",
                false,
                scale -> beside(
                        "`out` + `in`, three fields", OutInBenchmark.class, Map.of(), "LinkedBlockingQueue", 1.5)));
        for (int position = 0; position < 3; position++) {
            int key = position;
            rows.add(new BenchmarkRow("keyed", "2x", key == 1, scale -> keyed(scaled(1_000_000, scale), key)));
        }
        rows.add(new BenchmarkRow("waiters", "2x", true, scale -> waiters(scaled(100_000, scale))));
        rows.add(new BenchmarkRow("ping-pong", "1.5x", false, scale -> pingPong()));
        return rows;
    }

    private static Figures keyed(int size, int position) throws Exception {
        String work = format("`read` among %,d, key in field %d", size, position);
        Map<String, Integer> params = Map.of("size", size, "position", position);
        Figures figures = beside(work, KeyedReadBenchmark.class, params, "ConcurrentHashMap", 2);
        String serial = BenchmarkRow.time(JmhRunner.nanos(KeyedReadBenchmark.class, "serial", params));
        return new Figures(work, figures.klaim(), figures.baseline() + "; serial: " + serial, figures.met());
    }

    private static Figures pingPong() throws Exception {
        Figures figures = beside(
                "a round trip of two Java processes", PingPongBenchmark.class, Map.of(), "SynchronousQueues", 1.5);
        double together = JmhRunner.nanos(
                PingPongBenchmark.class, "klaim", Map.of(), "-Djdk.virtualThreadScheduler.parallelism=1");
        String both = figures.klaim() + "; on one carrier: " + BenchmarkRow.time(together);
        return new Figures(figures.work(), both, figures.baseline(), figures.met());
    }

    private static Figures waiters(int count) throws Exception {
        return Figures.ofTimes(
                format("`out` + `in` with %,d unrelated waiters", count),
                JmhRunner.nanos(OutInBenchmark.class, "klaim", Map.of("waiters", count)),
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
