package org.klaim.calculi.internal.hobs;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.hobs.HobsRules.Transition;
import org.klaim.calculi.internal.hobs.HobsTerm.Input;
import org.klaim.calculi.internal.hobs.HobsTerm.Nil;
import org.klaim.calculi.internal.hobs.HobsTerm.Output;
import org.klaim.calculi.internal.hobs.HobsTerm.ProcessVariable;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;

/**
 * Strong and weak applicative bisimilarity in HOBS (Definitions 2 to 5 and 25 to 28), as two games.
 *
 * <p>To prove, the terms hear a variable, which stands for any message. To refute, they hear a few fixed probes. A weak
 * answer may take silent steps before it hears or speaks, but none after.
 */
final class HobsGames implements GameRules<HobsTerm> {
    static final String BLOCKED = "a term runs a message that it heard, so its steps depend on that message";

    private static final ProcessVariable X = new ProcessVariable(Name.fresh("X"));

    /** {@code 0}, {@code 0!}, {@code X?. X!} and {@code X?. 0!. X}. */
    private static final List<HobsTerm> PROBES = List.of(
            new Nil(),
            new Output(new Nil(), new Nil()),
            new Input(X.name(), new Output(X, new Nil())),
            new Input(X.name(), new Output(new Nil(), X)));

    private final HobsCalculus calculus;
    private final boolean weak;
    private final boolean proving;

    private HobsGames(HobsCalculus calculus, boolean weak, boolean proving) {
        this.calculus = calculus;
        this.weak = weak;
        this.proving = proving;
    }

    static ClaimAnswer decide(HobsCalculus calculus, HobsTerm left, HobsTerm right, boolean weak, WorkBudget budget) {
        if (CanonicalForms.same(calculus.normalize(left), calculus.normalize(right))) {
            return ClaimAnswer.holds("the terms are congruent");
        }
        return BisimulationGame.proveOrRefute(
                budget, (proving, half) -> game(calculus, left, right, weak, proving, half));
    }

    static BisimulationGame<HobsTerm> game(
            HobsCalculus calculus, HobsTerm left, HobsTerm right, boolean weak, boolean proving, WorkBudget budget) {
        TermSpace<HobsTerm> space = new TermSpace<>(
                calculus, term -> weak ? calculus.normalize(FeedEvaluator.settle(term, budget)) : term, budget);
        return BisimulationGame.of(proving, new HobsGames(calculus, weak, proving), space, left, right);
    }

    /** Blocked terms are weakly equivalent if they are congruent once all their feeds have run. */
    @Override
    public List<List<Pair<HobsTerm>>> shortcuts(TermState<HobsTerm> left, TermState<HobsTerm> right) {
        if (!weak || !isBlocked(left, right)) {
            return List.of();
        }
        WorkBudget budget = left.space().budget();
        boolean same = CanonicalForms.same(
                calculus.normalize(FeedEvaluator.runEverywhere(left.term(), budget)),
                calculus.normalize(FeedEvaluator.runEverywhere(right.term(), budget)));
        return same ? List.of(List.of()) : List.of();
    }

    private static boolean isBlocked(TermState<HobsTerm> one, TermState<HobsTerm> other) {
        return HobsRules.isBlocked(one.term()) || HobsRules.isBlocked(other.term());
    }

    @Override
    public List<Move<HobsTerm>> moves(TermState<HobsTerm> attacker, TermState<HobsTerm> defender, int horizon) {
        if (isBlocked(attacker, defender)) {
            return List.of(Move.unknown(BLOCKED));
        }
        DefenderStates<HobsTerm> before = DefenderStates.of(defender).silentlyIf(weak, horizon);
        DefenderStates<HobsTerm> able = new DefenderStates<>(
                before.states().stream()
                        .filter(state -> !HobsRules.isBlocked(state.term()))
                        .toList(),
                before.limit());
        List<Move<HobsTerm>> moves = new ArrayList<>();
        for (Transition step : HobsRules.transitions(attacker.term())) {
            HobsTerm said = step.audible();
            if (said != null) {
                moves.add(Move.unlessLimited(
                        () -> speech(said, attacker.space().state(step.result().get()), able)));
            }
        }
        moves.addAll(Move.silentSteps(attacker, weak ? before : before.step(null)));
        List<HobsTerm> heard = proving
                ? List.of(new ProcessVariable(Name.firstUnused("X", FreeNames.of(attacker.term(), defender.term()))))
                : PROBES;
        for (HobsTerm message : heard) {
            moves.add(Move.unlessLimited(() -> Move.of(
                    () -> "hears " + calculus.show(message),
                    attacker.space().state(HobsRules.hear(attacker.term(), message)),
                    able.then(state -> List.of(HobsRules.hear(state.term(), message))))));
        }
        return moves;
    }

    /** An answer to speech needs two pairs: the messages, and the successors. */
    private Move<HobsTerm> speech(HobsTerm said, TermState<HobsTerm> result, DefenderStates<HobsTerm> defenders) {
        TermSpace<HobsTerm> space = result.space();
        TermState<HobsTerm> message = space.state(said);
        Set<List<Pair<HobsTerm>>> answers = new LinkedHashSet<>();
        for (TermState<HobsTerm> defender : defenders.states()) {
            for (Transition answer : HobsRules.transitions(defender.term())) {
                HobsTerm reply = answer.audible();
                if (reply != null) {
                    answers.add(List.of(
                            new Pair<>(message, space.state(reply)),
                            new Pair<>(result, space.state(answer.result().get()))));
                }
            }
        }
        return new Move<>(
                () -> "says " + calculus.show(said) + "; the messages must match, and so must the speakers afterwards",
                result,
                List.copyOf(answers),
                defenders.limit());
    }
}
