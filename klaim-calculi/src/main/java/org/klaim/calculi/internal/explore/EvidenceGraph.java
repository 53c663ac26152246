package org.klaim.calculi.internal.explore;

import java.util.List;
import org.klaim.calculi.internal.claims.StatedClaim;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * The part of the reduction graph around the evidence for a claim, small enough to draw.
 *
 * @param states for each step of the evidence, the states of its terms; -1 for a term that has none
 */
public record EvidenceGraph(ReductionGraph graph, List<List<Integer>> states) {
    private static final int MORE_STATES = 36;

    /** Without terms in the evidence, the graph is that of the claim's first term. */
    public static EvidenceGraph of(StatedClaim claim, List<EvidenceStep> evidence) {
        // A run that was found with garbage dropped is a path only in a graph that drops it too.
        boolean dropsGarbage =
                evidence.stream().flatMap(step -> step.terms().stream()).allMatch(shown -> hasNoGarbage(shown.term()));
        ReductionGraph graph = new ReductionGraph(new WorkBudget(20_000, 10_000_000), dropsGarbage);
        List<List<Integer>> states = evidence.stream()
                .map(step -> step.terms().stream()
                        .map(shown -> add(shown.term(), graph))
                        .toList())
                .toList();
        if (graph.size() == 0) {
            add(claim.subject(), graph);
        }
        graph.explore(graph.size() + MORE_STATES);
        return new EvidenceGraph(graph, states);
    }

    private static int add(TermInCalculus<?> term, ReductionGraph graph) {
        try {
            return graph.add(term);
        } catch (TermLimitException | WorkBudget.Exhausted tooLarge) {
            return -1;
        }
    }

    private static <T extends CalculusTerm> boolean hasNoGarbage(TermInCalculus<T> term) {
        try {
            T normal = term.calculus().normalize(term.term());
            return CanonicalForms.same(normal, term.calculus().withoutGarbage(normal));
        } catch (TermLimitException tooLarge) {
            return false;
        }
    }
}
