package org.klaim.calculi.internal.hocore;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.game.CommonComponents;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.hocore.HocoreTerm.Input;
import org.klaim.calculi.internal.hocore.HocoreTerm.Output;
import org.klaim.calculi.internal.hocore.HocoreTerm.Parallel;
import org.klaim.calculi.internal.hocore.HocoreTerm.ProcessVariable;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;

/**
 * Weak equivalence in HOcore, as two finite versions of the paper's game (Definition 14). In both, an input may be
 * answered by keeping the message.
 *
 * <p>The proving game sends a variable, which stands for any process. The refuting game plays the two contexts of the
 * paper's Remark 1: it sends a message on a new channel, and puts what it receives behind a new channel.
 */
final class HocoreWeakGames implements GameRules<HocoreTerm> {
    private final HocoreCalculus calculus;
    private final boolean proving;

    private HocoreWeakGames(HocoreCalculus calculus, boolean proving) {
        this.calculus = calculus;
        this.proving = proving;
    }

    static ClaimAnswer decide(HocoreCalculus calculus, HocoreTerm left, HocoreTerm right, WorkBudget budget) {
        return BisimulationGame.proveOrRefute(budget, (proving, half) -> game(calculus, left, right, proving, half));
    }

    static BisimulationGame<HocoreTerm> game(
            HocoreCalculus calculus, HocoreTerm left, HocoreTerm right, boolean proving, WorkBudget budget) {
        TermSpace<HocoreTerm> space =
                proving ? InputOutputBisimilarity.upToEquivalence(calculus, budget) : new TermSpace<>(calculus, budget);
        return BisimulationGame.of(proving, new HocoreWeakGames(calculus, proving), space, left, right);
    }

    @Override
    public List<List<Pair<HocoreTerm>>> shortcuts(TermState<HocoreTerm> left, TermState<HocoreTerm> right) {
        if (!proving) {
            return List.of();
        }
        TermSpace<HocoreTerm> space = left.space();
        return new CommonComponents<>(
                        space, left.term().components(), right.term().components(), space::form, Parallel::new)
                .shortcuts();
    }

    @Override
    public List<Move<HocoreTerm>> moves(TermState<HocoreTerm> attacker, TermState<HocoreTerm> defender, int horizon) {
        DefenderStates<HocoreTerm> before = DefenderStates.of(defender).silently(horizon);
        List<HocoreTerm> own = attacker.term().components();
        for (int i = 0; i < own.size(); i++) {
            if (own.get(i) instanceof ProcessVariable variable) {
                return List.of(Move.of(
                        () -> "runs " + variable.name(),
                        attacker.space().state(attacker.term().without(i)),
                        before.then(state -> without(variable, state.term()))));
            }
        }
        Name fresh = Name.firstUnused(proving ? "X" : "m", FreeNames.of(attacker.term(), defender.term()));
        List<Move<HocoreTerm>> moves = new ArrayList<>();
        for (int i : attacker.space().forms().distinct(own)) {
            HocoreTerm rest = attacker.term().without(i);
            if (own.get(i) instanceof Output sent) {
                moves.add(
                        proving
                                ? output(sent, attacker.space().state(rest), before)
                                : guardedOutput(sent, rest, fresh, before));
            } else if (own.get(i) instanceof Input input) {
                Output message = new Output(
                        input.channel(), proving ? new ProcessVariable(fresh) : new Output(fresh, Parallel.NIL));
                moves.add(Move.of(
                        () -> "is put beside " + calculus.show(message) + ", and receives it",
                        attacker.space().state(rest.beside(input.receive(message.content()))),
                        DefenderStates.of(defender)
                                .then(state -> List.of(state.term().beside(message)))
                                .silently(horizon)));
            }
        }
        moves.addAll(Move.silentSteps(attacker, before));
        return moves;
    }

    private static List<HocoreTerm> without(ProcessVariable variable, HocoreTerm term) {
        int index = term.components().indexOf(variable);
        return index < 0 ? List.of() : List.of(term.without(index));
    }

    private Move<HocoreTerm> output(Output sent, TermState<HocoreTerm> rest, DefenderStates<HocoreTerm> before) {
        TermSpace<HocoreTerm> space = rest.space();
        Set<List<Pair<HocoreTerm>>> answers = new LinkedHashSet<>();
        for (TermState<HocoreTerm> state : before.states()) {
            outputs(
                    state,
                    sent.channel(),
                    (content, left) -> answers.add(List.of(
                            new Pair<>(space.state(sent.content()), space.state(content)),
                            new Pair<>(rest, space.state(left)))));
        }
        return new Move<>(() -> "gives up " + calculus.show(sent), rest, List.copyOf(answers), before.limit());
    }

    private Move<HocoreTerm> guardedOutput(
            Output sent, HocoreTerm rest, Name guard, DefenderStates<HocoreTerm> before) {
        BinaryOperator<HocoreTerm> guarded = (content, left) -> left.beside(new Input(guard, Name.fresh("_"), content));
        return Move.of(
                () -> "gives " + calculus.show(sent) + " to the context " + sent.channel() + "(X). " + guard + "(_). X",
                before.states().getFirst().space().state(guarded.apply(sent.content(), rest)),
                before.then(state -> {
                    List<HocoreTerm> results = new ArrayList<>();
                    outputs(state, sent.channel(), (content, left) -> results.add(guarded.apply(content, left)));
                    return results;
                }));
    }

    /** Visits the content of each message on a channel, with what is left without it. */
    private static void outputs(TermState<HocoreTerm> state, Name channel, BiConsumer<HocoreTerm, HocoreTerm> visit) {
        List<HocoreTerm> components = state.term().components();
        for (int i = 0; i < components.size(); i++) {
            if (components.get(i) instanceof Output message && message.channel().equals(channel)) {
                visit.accept(message.content(), state.term().without(i));
            }
        }
    }
}
