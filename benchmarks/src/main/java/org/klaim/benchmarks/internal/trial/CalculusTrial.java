package org.klaim.benchmarks.internal.trial;

import java.util.Comparator;
import java.util.stream.Stream;
import org.klaim.calculi.internal.Calculi;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.WorkBudget;

/**
 * Reads and decides a large claim and a small one, given an extension and the text of two files. It prints the
 * nanoseconds and the states of the large one in a cold JVM, its best warm time, and the states and the best warm time
 * of the small one.
 */
public final class CalculusTrial {
    private static final int WARM_RUNS = 3;

    private record Run(long nanos, int states) {}

    private CalculusTrial() {}

    public static void main(String[] arguments) {
        String file = "trial." + arguments[0];
        Run cold = run(file, arguments[1]);
        Run large = best(file, arguments[1]);
        Run small = best(file, arguments[2]);
        System.out.println(
                cold.nanos() + " " + cold.states() + " " + large.nanos() + " " + small.states() + " " + small.nanos());
    }

    private static Run best(String file, String text) {
        return Stream.generate(() -> run(file, text))
                .limit(WARM_RUNS)
                .min(Comparator.comparingLong(Run::nanos))
                .orElseThrow();
    }

    private static Run run(String file, String text) {
        long start = System.nanoTime();
        WorkBudget budget = new WorkBudget(Integer.MAX_VALUE);
        ClaimAnswer answer = Calculi.parse(file, text).claims().getFirst().decide(budget);
        if (!answer.holds()) {
            throw new IllegalStateException("the claim does not hold: " + answer.reason());
        }
        return new Run(System.nanoTime() - start, budget.states());
    }
}
