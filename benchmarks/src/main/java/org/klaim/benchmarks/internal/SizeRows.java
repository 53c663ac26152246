package org.klaim.benchmarks.internal;

import static org.klaim.benchmarks.internal.BenchmarkRow.format;
import static org.klaim.benchmarks.internal.BenchmarkRow.scaled;
import static org.klaim.benchmarks.internal.BenchmarkRow.time;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.klaim.benchmarks.internal.BenchmarkRow.Figures;
import org.klaim.benchmarks.internal.trial.EmptyProgram;
import org.klaim.benchmarks.internal.trial.MemoryTrial;
import org.klaim.benchmarks.internal.trial.SoakTrial;

/** Memory, large nets and start-up. */
final class SizeRows {
    private static final double MEGABYTE = 1 << 20;
    private static final int STARTS = 7;
    private static final Pattern ACTIONS = Pattern.compile("[\\d,]+ actions");

    private SizeRows() {}

    static List<BenchmarkRow> all(@Nullable Path map) {
        List<BenchmarkRow> rows = new ArrayList<>();
        rows.add(new BenchmarkRow("memory", "200 bytes", true, scale -> tuples(scaled(1_000_000, scale))));
        rows.add(new BenchmarkRow("blocked", "1 GB heap", true, scale -> blocked("klaim", 1_000_000, scale)));
        rows.add(new BenchmarkRow("blocked", "1 GB heap", true, scale -> blocked("Java", 100_000, scale)));
        for (String engine : List.of("run", "sim")) {
            rows.add(new BenchmarkRow("routing", "20 s, 2 GB heap", map == null, scale -> routing(engine, map, scale)));
        }
        rows.add(new BenchmarkRow("ring", "3 s", true, scale -> ring(scaled(10_000, scale))));
        for (String command : List.of("run", "sim", "check")) {
            rows.add(new BenchmarkRow("start", "0.7 s more", false, scale -> start(command)));
        }
        rows.add(new BenchmarkRow("soak", "flat", true, scale -> soak(scaled(600, scale))));
        return rows;
    }

    private static Figures tuples(int count) throws Exception {
        double each = TrialLauncher.trial(MemoryTrial.class, "8g", "tuples", count)[0] / count;
        String work = format("%,d tuples `(\"row\", key, value)`, indexed by key", count);
        return new Figures(work, format("%.0f bytes each", each), "", each <= 200);
    }

    private static Figures blocked(String kind, int usual, double scale) throws Exception {
        int count = scaled(usual, scale);
        double[] trial = TrialLauncher.trial(MemoryTrial.class, heap(1, scale), kind, count);
        String work = format("%,d blocked %s processes", count, kind.equals("klaim") ? "`.klaim`" : kind);
        // The trial would have failed in a heap that is too small.
        return new Figures(work, format("%,.0f MB, after %s", trial[0] / MEGABYTE, time(trial[1])), "", true);
    }

    private static Figures routing(String engine, @Nullable Path given, double scale) throws Exception {
        // There is a route for each pair of nodes.
        int nodes = scaled(750, Math.sqrt(scale));
        Path map = given != null ? given.toAbsolutePath() : madeUpMap(nodes);
        List<Object> arguments =
                new ArrayList<>(List.of(engine, "benchmarks/nets/routing.klaim", "--param", "map=" + map));
        arguments.addAll(List.of("--limit", "processes=" + Integer.MAX_VALUE));
        arguments.addAll(
                engine.equals("sim") ? List.of("--runs", 1, "--seed", 1, "--max-steps", Long.MAX_VALUE) : List.of());
        TrialLauncher.Outcome outcome = TrialLauncher.klaim(heap(2, scale), arguments.toArray());
        // How many it takes depends on the order in which routes are heard of.
        String actions =
                ACTIONS.matcher(outcome.output()).results().toList().getLast().group();
        String where = given != null ? String.valueOf(given.getFileName()) : format("%,d nodes", nodes);
        return new Figures(
                "distance vectors on " + where + ", `klaim " + engine + "`",
                time(outcome.nanos()) + " for " + actions,
                "",
                outcome.nanos() < 20e9);
    }

    /** A ring with a few short cuts, which is about as sparse as a real backbone. */
    private static Path madeUpMap(int nodes) throws IOException {
        Random random = new Random(1);
        List<String> edges = new ArrayList<>();
        for (int node = 0; node < nodes; node++) {
            edges.add(node + " " + (node + 1) % nodes);
            if (node % 5 == 0) {
                edges.add(node + " " + (node + 2 + random.nextInt(Math.max(1, nodes / 10))) % nodes);
            }
        }
        return Files.write(TrialLauncher.CHECKOUT.resolve("benchmarks/target/map.txt"), edges);
    }

    private static Figures ring(int nodes) throws Exception {
        double nanos = TrialLauncher.klaim("4g", "run", "benchmarks/nets/ring.klaim", "--param", "n=" + nodes)
                .nanos();
        return new Figures(format("a token round %,d nodes, start to exit", nodes), time(nanos), "", nanos < 3e9);
    }

    private static Figures start(String command) throws Exception {
        double[] klaim = new double[STARTS];
        double[] empty = new double[STARTS];
        for (int i = 0; i < STARTS; i++) {
            klaim[i] = TrialLauncher.klaim("1g", command, "samples/discovery.klaim")
                    .nanos();
            empty[i] = TrialLauncher.java(EmptyProgram.class, List.of()).nanos();
        }
        double more = median(klaim) - median(empty);
        return new Figures(
                "`klaim " + command + "` on a small file",
                time(median(klaim)),
                "an empty program: " + time(median(empty)),
                more <= 0.7e9);
    }

    private static Figures soak(int seconds) throws Exception {
        double[] trial = TrialLauncher.trial(SoakTrial.class, "512m", seconds);
        return new Figures(
                format("%,d s of every kind of action, with a data directory", seconds),
                format(
                        "heap %.1f MB and disk %.1f MB after %,.0f rounds",
                        trial[2] / MEGABYTE, trial[3] / MEGABYTE, trial[4]),
                format("half-way: %.1f MB and %.1f MB", trial[0] / MEGABYTE, trial[1] / MEGABYTE),
                trial[2] - trial[0] < MEGABYTE && trial[3] - trial[1] < MEGABYTE);
    }

    private static String heap(int gigabytes, double scale) {
        return Math.min(16, (int) Math.ceil(gigabytes * Math.max(1, scale))) + "g";
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
