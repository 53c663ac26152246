package org.klaim.calculi.internal.game;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.ReachableStates;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.TermState.Edge;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;

/**
 * Strong or weak barbed bisimilarity of two closed terms, {@code ~b} and {@code ~~b}, which may be of two calculi.
 *
 * <p>If both terms have finitely many states, {@link BarbedPartition} decides, and the game only finds the evidence.
 * Otherwise the game may still find a difference or a proof, so the two take turns.
 */
public final class BarbedBisimilarity implements GameRules<CalculusTerm> {
    private static final int FIRST_CAP = 1_024;

    private final boolean weak;
    private final Map<TermState<CalculusTerm>, Set<String>> barbs = new HashMap<>();
    private @Nullable BarbedPartition partition;

    private BarbedBisimilarity(boolean weak) {
        this.weak = weak;
    }

    public static ClaimAnswer decide(TermInCalculus<?> left, TermInCalculus<?> right, boolean weak, WorkBudget budget) {
        TermSpace<CalculusTerm> leftSpace = space(left.calculus(), weak, budget);
        TermSpace<CalculusTerm> rightSpace =
                left.calculus().sharesTermsWith(right.calculus()) ? leftSpace : space(right.calculus(), weak, budget);
        return new BarbedBisimilarity(weak).decide(leftSpace.state(left.term()), rightSpace.state(right.term()));
    }

    @SuppressWarnings("unchecked") // A state only ever meets the calculus of its own space.
    private static TermSpace<CalculusTerm> space(Calculus<?> any, boolean weak, WorkBudget budget) {
        Calculus<CalculusTerm> calculus = (Calculus<CalculusTerm>) any;
        return new TermSpace<>(calculus, weak ? calculus::weaklySimplified : UnaryOperator.identity(), budget);
    }

    private ClaimAnswer decide(TermState<CalculusTerm> left, TermState<CalculusTerm> right) {
        BisimulationGame<CalculusTerm> game = BisimulationGame.exact(this, left, right);
        if (left.equals(right)) {
            return game.decide();
        }
        for (long cap = FIRST_CAP; cap < Integer.MAX_VALUE; cap *= 16) {
            ReachableStates<CalculusTerm> first = ReachableStates.find(left, state -> false, (int) cap);
            ReachableStates<CalculusTerm> second =
                    first.limit() == null ? ReachableStates.find(right, state -> false, (int) cap) : first;
            if (second.limit() == null) {
                return decideFinite(List.of(first, second), left, right);
            }
            if (!second.isCapped()) {
                break;
            }
            ClaimAnswer answer = game.playRound();
            if (!answer.isOpen()) {
                return answer;
            }
        }
        return BisimulationGame.exact(this, left, right).decide();
    }

    private ClaimAnswer decideFinite(
            List<ReachableStates<CalculusTerm>> sides, TermState<CalculusTerm> left, TermState<CalculusTerm> right) {
        BarbedPartition blocks = new BarbedPartition(sides, this::barbs, weak);
        List<EvidenceStep> terms = List.of(EvidenceStep.of("The terms", left.shown(), right.shown()));
        String states = ClaimAnswer.count(
                sides.stream().mapToInt(side -> side.states().size()).sum(), "state");
        if (blocks.areEquivalent(left, right)) {
            return ClaimAnswer.of(true, "the terms match in all barbs and steps, over " + states, terms);
        }
        partition = blocks;
        ClaimAnswer told = BisimulationGame.exact(this, left, right).decide();
        return told.fails() ? told : ClaimAnswer.fails("no barbed bisimulation relates their " + states, terms);
    }

    @Override
    public List<List<Pair<CalculusTerm>>> shortcuts(TermState<CalculusTerm> left, TermState<CalculusTerm> right) {
        return partition != null && partition.areEquivalent(left, right) ? List.of(List.of()) : List.of();
    }

    @Override
    public List<Move<CalculusTerm>> moves(
            TermState<CalculusTerm> attacker, TermState<CalculusTerm> defender, int horizon) {
        List<Move<CalculusTerm>> moves = new ArrayList<>();
        DefenderStates<CalculusTerm> before = DefenderStates.of(defender).silentlyIf(weak, horizon);
        for (String barb : barbs(attacker)) {
            if (before.states().stream().noneMatch(state -> barbs(state).contains(barb))) {
                moves.add(new Move<>(() -> "shows the barb " + barb, null, List.of(), before.limit()));
            }
        }
        for (Edge<CalculusTerm> edge : attacker.edges()) {
            DefenderStates<CalculusTerm> answers = weak && edge.label() == null
                    ? before
                    : before.step(edge.label()).silentlyIf(weak, horizon);
            moves.add(Move.of(() -> "steps: " + attacker.describe(edge), edge.target(), answers));
        }
        String limit = attacker.limit();
        if (limit != null) {
            moves.add(Move.unknown(limit));
        }
        return moves;
    }

    private Set<String> barbs(TermState<CalculusTerm> state) {
        return barbs.computeIfAbsent(state, unused -> state.space().calculus().comparedBarbs(state.term()));
    }
}
