package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientContexts.ProbeStack;
import org.klaim.calculi.internal.ambients.AmbientTerm.Placeholder;
import org.klaim.calculi.internal.game.BarbedBisimilarity;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.TermLimitException;

/** Looks for a stack of probes in which two terms are not barbed bisimilar, with the fewest probes first. */
final class AmbientRefuter {
    /** Most contexts have few states. Those with more wait until all have had a short look. */
    private static final int STATES_AT_FIRST = 200;

    private static final int STATES_AT_LAST = 10_000;

    private final AmbientCalculus calculus;
    private final int mostProbes;
    private final AmbientTerm left;
    private final AmbientTerm right;
    private final boolean weak;
    private final WorkBudget budget;
    private final ProbeStack noProbes;
    private final List<ProbeStack> undecided = new ArrayList<>();
    private int nextSize;
    private long tried;
    private @Nullable String limit;

    AmbientRefuter(
            AmbientCalculus calculus,
            AmbientContexts contexts,
            AmbientTerm left,
            AmbientTerm right,
            boolean weak,
            WorkBudget budget) {
        this.calculus = calculus;
        this.left = left;
        this.right = right;
        this.weak = weak;
        this.budget = budget;
        mostProbes = contexts.mostProbes();
        noProbes = contexts.noProbes(FreeNames.of(left, right));
    }

    boolean isOver() {
        return limit != null || nextSize > mostProbes + 1;
    }

    /** Tries all stacks of the next size, and after the largest those that had too many states. It fails or is open. */
    ClaimAnswer playRound() {
        int size = nextSize++;
        try {
            Optional<ClaimAnswer> difference = size <= mostProbes
                    ? search(noProbes, size)
                    : List.copyOf(undecided).stream()
                            .flatMap(stack -> compareIn(stack, STATES_AT_LAST).stream())
                            .findFirst();
            if (difference.isPresent()) {
                return difference.get();
            }
        } catch (WorkBudget.Exhausted e) {
            limit = e.getMessage();
        }
        return ClaimAnswer.open("none of " + ClaimAnswer.count(tried, "context") + " tells the terms apart"
                + (limit == null ? " (stacks of up to " + mostProbes + " probes are tried)" : " (" + limit + ")"));
    }

    private Optional<ClaimAnswer> search(ProbeStack stack, int moreProbes) {
        if (moreProbes == 0) {
            tried++;
            return compareIn(stack, STATES_AT_FIRST);
        }
        for (ProbeStack larger : stack.extended()) {
            Optional<ClaimAnswer> difference = search(larger, moreProbes - 1);
            if (difference.isPresent()) {
                return difference;
            }
        }
        return Optional.empty();
    }

    private Optional<ClaimAnswer> compareIn(ProbeStack stack, int states) {
        // Also ends the search once the budget is spent, which a comparison only reports as open.
        budget.spend(500);
        ClaimAnswer answer;
        try {
            answer = BarbedBisimilarity.decide(
                    calculus.shown(stack.around(left)),
                    calculus.shown(stack.around(right)),
                    weak,
                    budget.forScratch(states));
        } catch (WorkBudget.Exhausted | TermLimitException e) {
            answer = ClaimAnswer.open(String.valueOf(e.getMessage()));
        }
        if (answer.isOpen() && states == STATES_AT_FIRST) {
            undecided.add(stack);
        }
        return answer.fails() ? Optional.of(inContext(stack, answer)) : Optional.empty();
    }

    private ClaimAnswer inContext(ProbeStack stack, ClaimAnswer difference) {
        if (stack.equals(noProbes)) {
            return difference;
        }
        String context = new TermPrinter().print(calculus, stack.around(Placeholder.of("-")));
        List<EvidenceStep> evidence = new ArrayList<>();
        if (!stack.declarations().isEmpty()) {
            evidence.add(EvidenceStep.of("The context is typed with " + String.join(", ", stack.declarations())));
        }
        evidence.addAll(difference.evidence());
        return ClaimAnswer.fails("in the context " + context + ", " + difference.reason(), evidence);
    }
}
