package org.klaim.calculi.internal.hobs;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.TermLimitException;
import org.klaim.calculi.internal.term.TermSize;

/** Runs terms that have one step at most, to their end or until they come back to an earlier term. Not thread-safe. */
final class DeterministicRun {
    private final WorkBudget budget;
    private final int mostSteps;
    private final CanonicalForms forms = new CanonicalForms();
    private int steps;

    /** All its runs together take at most so many steps. */
    DeterministicRun(WorkBudget budget, int mostSteps) {
        this.budget = budget;
        this.mostSteps = mostSteps;
    }

    /**
     * The last term of a run, or {@code loop} if it has none because it repeats itself.
     *
     * @param step gives null for a last term
     * @throws TermLimitException if the run is too long, or its terms too large
     */
    <T extends CalculusTerm> T finish(T start, Function<T, @Nullable T> step, T loop) {
        // Brent's method: each term is compared with one earlier term, which moves up at every power of two.
        T earlier = start;
        int earlierSize = TermSize.of(start);
        T term = start;
        for (int count = 1; ; count++) {
            T next = step.apply(term);
            if (next == null) {
                return term;
            } else if (++steps > mostSteps) {
                throw new TermLimitException(
                        "a term runs on beyond the limit of " + ClaimAnswer.count(mostSteps, "silent step"));
            }
            term = next;
            int size = TermSize.of(term);
            budget.spend(size);
            if (size == earlierSize && forms.of(term) == forms.of(earlier)) {
                return loop;
            } else if (Integer.bitCount(count) == 1) {
                earlier = term;
                earlierSize = size;
            }
        }
    }
}
