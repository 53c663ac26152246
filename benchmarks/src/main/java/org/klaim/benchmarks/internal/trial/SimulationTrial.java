package org.klaim.benchmarks.internal.trial;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.sim.Run;
import org.klaim.sim.Simulation;

/** Simulates one kind of work on one thread, and prints the median number of actions and of runs in a second. */
public final class SimulationTrial {
    private static final int WARM_UP_SECONDS = 15;
    private static final int SECONDS = 5;

    private SimulationTrial() {}

    public static void main(String[] arguments) {
        int size = Integer.parseInt(arguments[1]);
        Simulation simulation = Simulation.of(
                        switch (arguments[0]) {
                            case "local", "remote" ->
                                Net.parse(
                                        Path.of("benchmarks/nets/rally.klaim"),
                                        Map.of("rounds", size, "apart", arguments[0].equals("remote") ? 1 : 0));
                            case "Java" -> rally(size);
                            default -> Net.parse(Path.of("samples/kset.klaim"), Map.of("n", size, "k", 3));
                        })
                .maxSteps(Long.MAX_VALUE);
        double[] actions = new double[WARM_UP_SECONDS + SECONDS];
        double[] runs = new double[actions.length];
        long seed = 0;
        for (int second = 0; second < actions.length; second++) {
            long start = System.nanoTime();
            while (System.nanoTime() - start < 1_000_000_000) {
                Run run = simulation.run(seed++);
                if (!run.passed() || !run.complete()) {
                    throw new IllegalStateException(run.toString());
                }
                actions[second] += (double) run.actions();
                runs[second]++;
            }
            double elapsed = (System.nanoTime() - start) / 1e9;
            actions[second] /= elapsed;
            runs[second] /= elapsed;
        }
        System.out.println(median(actions) + " " + median(runs));
    }

    /** The Java twin of rally.klaim. */
    private static Net rally(int rounds) {
        return Net.builder()
                .node("a")
                .node("b")
                .link("a", "b")
                .run("a", here -> {
                    for (int i = 0; i < rounds; i++) {
                        here.at("b").out("ping", i);
                        here.in("pong", Formal.INT);
                    }
                })
                .run("b", here -> {
                    for (int i = 0; i < rounds; i++) {
                        here.at("a").out("pong", here.in("ping", Formal.INT).get(1));
                    }
                })
                .build();
    }

    private static double median(double[] rates) {
        return Arrays.stream(rates).skip(WARM_UP_SECONDS).sorted().toArray()[SECONDS / 2];
    }
}
