package org.klaim.calculi.internal.ambients;

import java.util.List;
import java.util.stream.Stream;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.WorkBudget;

/** The claims {@code ~} and {@code ~~} of ambients. No procedure decides them, so a prover and a refuter take turns. */
record BarbedCongruence(
        AmbientCalculus calculus, AmbientContexts contexts, AmbientTerm left, AmbientTerm right, boolean weak)
        implements ClaimCheck {
    @Override
    public ClaimAnswer decide(WorkBudget budget) {
        List<BisimulationGame<AmbientTerm>> provers = provers(budget);
        AmbientRefuter refuter = refuter(budget);
        ClaimAnswer noProof = ClaimAnswer.open("no proof was found");
        ClaimAnswer noDifference = noProof;
        while (!refuter.isOver() || !provers.stream().allMatch(BisimulationGame::isOver)) {
            for (BisimulationGame<AmbientTerm> prover : provers) {
                noProof = prover.isOver() ? noProof : prover.playRound();
                if (noProof.holds()) {
                    // The prover shows its states, which may be some inert steps further.
                    return ClaimAnswer.of(
                            true,
                            noProof.reason(),
                            List.of(EvidenceStep.of("The terms", calculus.shown(left), calculus.shown(right))));
                }
            }
            noDifference = refuter.isOver() ? noDifference : refuter.playRound();
            if (noDifference.fails()) {
                return noDifference;
            }
        }
        return ClaimAnswer.open(noProof.reason() + ", and " + noDifference.reason());
    }

    List<BisimulationGame<AmbientTerm>> provers(WorkBudget budget) {
        return Stream.of(false, true)
                .map(thorough -> AmbientProver.game(calculus, contexts, left, right, weak, thorough, budget.share(8)))
                .toList();
    }

    AmbientRefuter refuter(WorkBudget budget) {
        return new AmbientRefuter(calculus, contexts, left, right, weak, budget.share(2));
    }
}
