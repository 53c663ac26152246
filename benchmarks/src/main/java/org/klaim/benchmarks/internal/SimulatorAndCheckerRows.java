package org.klaim.benchmarks.internal;

import static org.klaim.benchmarks.internal.BenchmarkRow.format;
import static org.klaim.benchmarks.internal.BenchmarkRow.scaled;
import static org.klaim.benchmarks.internal.BenchmarkRow.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.klaim.benchmarks.internal.BenchmarkRow.Figures;
import org.klaim.benchmarks.internal.trial.SimulationTrial;

/** The rows that measure the simulator and the checker. */
final class SimulatorAndCheckerRows {
    private static final String CASES = "klaim-runtime/src/test/resources/cases/";

    private SimulatorAndCheckerRows() {}

    static List<BenchmarkRow> all() {
        return List.of(
                new BenchmarkRow("sim", "1,000,000/s", true, scale -> actions("local", scaled(10_000, scale), 1e6)),
                new BenchmarkRow("sim", "1,000,000/s", true, scale -> actions("remote", scaled(10_000, scale), 1e6)),
                new BenchmarkRow("sim", "200,000/s", true, scale -> actions("Java", scaled(10_000, scale), 2e5)),
                new BenchmarkRow("sim", "5,000/s", false, scale -> runs()),
                check("kset", "n=3 k=2 failures=1", 20, 2),
                check("kset", "n=4 k=2 failures=0", 27, 15),
                check("kset", "n=4 k=2 failures=1", 27, 300),
                check("philosophers", "n=12 ordered=1", 26, 0),
                liveness("n=6", 18),
                liveness("n=8", 22));
    }

    private static Figures actions(String kind, int rounds, double least) throws Exception {
        double rate = TrialLauncher.onOneCore(SimulationTrial.class, kind, rounds)[0];
        String work = format(
                "%s actions, %s remote, in runs of %,d",
                kind.equals("Java") ? kind : "`.klaim`", kind.equals("local") ? "none" : "half", 4 * rounds);
        return new Figures(work, format("%,.0f/s", rate), "", rate >= least);
    }

    private static Figures runs() throws Exception {
        double rate = TrialLauncher.onOneCore(SimulationTrial.class, "kset", 5)[1];
        return new Figures("runs of k-set agreement, n=5", format("%,.0f/s", rate), "", rate >= 5_000);
    }

    private static BenchmarkRow check(String model, String params, int bits, int seconds) {
        return besideSpin("check", CASES, model, params, bits, 2, seconds);
    }

    /** A property that holds under weak fairness, so that both tools must look at every cycle. */
    private static BenchmarkRow liveness(String params, int bits) {
        return besideSpin("liveness", "benchmarks/nets/", "queue-lock", params, bits, 1, 0);
    }

    /**
     * One model in both tools, from source text to verdict.
     *
     * @param bits Spin's hash table has 2^bits slots
     * @param factor how many times as long as Spin Klaim may take
     * @param seconds a further bound on Klaim's time; 0 for none
     */
    private static BenchmarkRow besideSpin(
            String row, String folder, String model, String params, int bits, int factor, int seconds) {
        String target = factor + "x" + (seconds > 0 ? ", " + seconds + " s" : "");
        return new BenchmarkRow(row, target, false, scale -> {
            List<Object> klaim = new ArrayList<>(List.of("check", folder + model + ".klaim"));
            List<Object> spin = new ArrayList<>();
            for (String param : params.split(" ", -1)) {
                klaim.addAll(List.of("--param", param));
                spin.add("-D" + param.toUpperCase(Locale.ROOT));
            }
            double nanos = TrialLauncher.klaim("7g", klaim.toArray()).nanos();
            // Spin can take a hundred times as long, and the comparison is settled well before.
            spin.addAll(0, List.of(model, bits, 10 + (int) (2 * nanos / 1e9)));
            TrialLauncher.Outcome baseline =
                    TrialLauncher.run(new ProcessBuilder("benchmarks/spin/verify"), spin.toArray());
            boolean stopped = baseline.output().startsWith("stopped");
            return new Figures(
                    model + " with " + params + ", in 7 GB",
                    stopped ? time(nanos) : format("%s, %.2fx", time(nanos), nanos / baseline.nanos()),
                    (stopped ? "Spin: no verdict after " : "Spin: ") + time(baseline.nanos()),
                    nanos <= factor * baseline.nanos() && (seconds == 0 || nanos < seconds * 1e9));
        });
    }
}
