package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.game.BarbedBisimilarity;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.kell.PatternSlot.Nested;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.term.Subterms;

/**
 * Decides one claim {@code ~} or {@code ~~} of the Kell calculus (Definition 7). A context may give two free names the
 * same value, so both {@link KellGame}s are played for each way of identifying names, a round at a time.
 */
final class ContextCongruence {
    /** The games for one way of identifying names. A game is null once it can no longer matter. */
    private static final class Instance {
        final String identified;
        final KellTerm left;
        final KellTerm right;

        @Nullable
        BisimulationGame<KellTerm> proof;

        @Nullable
        BisimulationGame<KellTerm> refutation;

        Instance(String identified, KellTerm left, KellTerm right) {
            this.identified = identified;
            this.left = left;
            this.right = right;
        }
    }

    private final KellCalculus calculus;
    private final boolean weak;
    private final WorkBudget budget;
    private final KellGame prover;
    private final KellGame refuter;
    private final List<Instance> unsettled = new ArrayList<>();
    private int instances;
    private @Nullable String whyNoProof;
    private String whyNoRefutation = "no context that was tried tells the terms apart";
    private boolean refuterIsSpent;
    private @Nullable ClaimAnswer refuted;

    ContextCongruence(KellCalculus calculus, boolean weak, WorkBudget budget) {
        this.calculus = calculus;
        this.weak = weak;
        this.budget = budget;
        prover = new KellGame(calculus, weak, true, budget.share(2));
        refuter = new KellGame(calculus, weak, false, budget.share(2));
    }

    /** The terms must be normal. */
    ClaimAnswer decide(KellTerm left, KellTerm right) {
        if (CanonicalForms.same(left, right)) {
            return ClaimAnswer.of(true, "the terms are congruent", shown("The terms", left, right));
        } else if (!FreeNames.of(left).equals(FreeNames.of(right))) {
            return refuter.on(left, right).decide();
        } else if (hasNestedPattern(left) || hasNestedPattern(right)) {
            ClaimAnswer barbed = BarbedBisimilarity.decide(
                    new TermInCalculus<>(calculus, left), new TermInCalculus<>(calculus, right), weak, budget);
            return barbed.fails()
                    ? barbed
                    : ClaimAnswer.open("the games do not cover nested patterns, and "
                            + (barbed.holds() ? "without a context the terms behave alike" : barbed.reason()));
        } else if (holdsWithoutCommonPart(left, right)) {
            return ClaimAnswer.of(
                    true, "without their common components, the terms are equivalent", shown("The terms", left, right));
        }
        return play(left, right);
    }

    private static boolean hasNestedPattern(KellTerm term) {
        return Subterms.of(term).stream().anyMatch(Nested.class::isInstance);
    }

    /** The identifications are exponentially many, so names that only a common component has are worth losing first. */
    private boolean holdsWithoutCommonPart(KellTerm left, KellTerm right) {
        List<Pair<KellTerm>> rests = prover.common(left, right).withoutAll(component -> true);
        if (rests.isEmpty()) {
            return false;
        }
        KellTerm own = rests.getFirst().first().term();
        KellTerm other = rests.getFirst().second().term();
        Set<Name> names = FreeNames.of(own);
        return names.equals(FreeNames.of(other))
                && names.size() < FreeNames.of(left).size()
                && new ContextCongruence(calculus, weak, budget.share(8))
                        .play(own, other)
                        .holds();
    }

    private ClaimAnswer play(KellTerm left, KellTerm right) {
        List<Name> names = List.copyOf(FreeNames.of(left, right));
        Combinations.partitions(names, values -> {
            begin(identified(names, values, left, right));
            return canGoOn();
        });
        while (!unsettled.isEmpty() && canGoOn()) {
            unsettled.removeIf(instance -> !canGoOn() || !playRound(instance));
        }
        if (refuted != null) {
            return refuted;
        } else if (whyNoProof != null) {
            return ClaimAnswer.open(List.of(whyNoProof, whyNoRefutation));
        }
        String ways =
                instances == 1 ? "" : ", in all " + ClaimAnswer.count(instances, "way") + " of identifying free names";
        return ClaimAnswer.of(true, "every move has an answer" + ways, shown("The terms", left, right));
    }

    private boolean canGoOn() {
        return refuted == null && (whyNoProof == null || !refuterIsSpent);
    }

    private static Instance identified(List<Name> names, List<Name> values, KellTerm left, KellTerm right) {
        Substitution substitution = new Substitution();
        List<String> equations = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            if (!names.get(i).equals(values.get(i))) {
                substitution.with(names.get(i), values.get(i));
                equations.add(values.get(i) + " for " + names.get(i));
            }
        }
        return new Instance(String.join(", ", equations), substitution.apply(left), substitution.apply(right));
    }

    private void begin(Instance instance) {
        instances++;
        try {
            instance.proof = whyNoProof == null ? prover.on(instance.left, instance.right) : null;
        } catch (WorkBudget.Exhausted e) {
            whyNoProof = e.getMessage();
        }
        try {
            instance.refutation = refuterIsSpent ? null : refuter.on(instance.left, instance.right);
        } catch (WorkBudget.Exhausted e) {
            refuterIsSpent = true;
            whyNoRefutation = e.getMessage();
        }
        if (playRound(instance)) {
            unsettled.add(instance);
        }
    }

    /** Plays a round of both games, and tells whether another might settle the instance. */
    private boolean playRound(Instance instance) {
        BisimulationGame<KellTerm> proof = whyNoProof == null ? instance.proof : null;
        if (proof != null) {
            ClaimAnswer answer = proof.playRound();
            if (answer.holds()) {
                return false;
            }
            whyNoProof = proof.isOver() ? answer.reason() : null;
        }
        BisimulationGame<KellTerm> refutation = instance.refutation;
        if (refutation != null) {
            ClaimAnswer answer = refutation.playRound();
            if (answer.fails()) {
                String context = "A trigger around the terms receives equal names, and so puts " + instance.identified;
                refuted = instance.identified.isEmpty() ? answer : answer.after(List.of(EvidenceStep.of(context)));
            } else if (refutation.isOver()) {
                instance.refutation = null;
                whyNoRefutation = answer.reason();
            }
        }
        return instance.refutation != null || whyNoProof == null;
    }

    private List<EvidenceStep> shown(String text, KellTerm left, KellTerm right) {
        return List.of(
                EvidenceStep.of(text, new TermInCalculus<>(calculus, left), new TermInCalculus<>(calculus, right)));
    }
}
