package org.klaim.calculi.internal.abc;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * The bisimulation game of a broadcast calculus (Definition 4.6). A send is answered by one that looks the same, and a
 * message from outside by receiving or discarding it. A weak answer may have silent steps before and after.
 *
 * @param <T> the terms
 * @param <M> the messages
 */
record BroadcastBisimulation<T extends CalculusTerm, M>(Context<T, M> context, boolean weak) implements GameRules<T> {
    /** What the world outside a term hears from it, and can say to it. */
    interface Context<T extends CalculusTerm, M> {
        /** Visits each send that is not silent, with each term that it leads to. */
        void sends(TermState<T> state, BiConsumer<M, T> visit);

        /** Whether two sends look the same from outside. */
        boolean areAlike(M one, M other);

        /** Messages that together stand for all that these terms could be sent. */
        List<M> messagesFor(List<TermState<T>> states);

        /** Why those messages may not stand for all; null if they do. */
        default @Nullable String gap(List<TermState<T>> states) {
            return null;
        }

        /** What a term may become when a message reaches it: itself, if it discards the message. */
        List<? extends T> deliver(TermState<T> state, M message);

        String describe(M message);
    }

    static <T extends CalculusTerm, M> ClaimAnswer decide(
            Calculus<T> calculus, Context<T, M> context, T left, T right, boolean weak, WorkBudget budget) {
        TermSpace<T> space = new TermSpace<>(calculus, budget);
        return BisimulationGame.exact(new BroadcastBisimulation<>(context, weak), space.state(left), space.state(right))
                .decide();
    }

    @Override
    public List<Move<T>> moves(TermState<T> attacker, TermState<T> defender, int horizon) {
        DefenderStates<T> before = DefenderStates.of(defender).silentlyIf(weak, horizon);
        List<Move<T>> moves = new ArrayList<>();
        context.sends(
                attacker,
                (message, result) -> moves.add(Move.of(
                        () -> "sends " + context.describe(message),
                        attacker.space().state(result),
                        before.then(state -> afterSending(message, state)).silentlyIf(weak, horizon))));
        moves.addAll(Move.silentSteps(attacker, weak ? before : before.step(null)));
        try {
            addInputs(attacker, before, horizon, moves);
        } catch (TermLimitException e) {
            moves.add(Move.unknown(e.getMessage()));
        }
        return moves;
    }

    private List<T> afterSending(M wanted, TermState<T> state) {
        List<T> results = new ArrayList<>();
        context.sends(state, (message, result) -> {
            if (context.areAlike(message, wanted)) {
                results.add(result);
            }
        });
        return results;
    }

    private void addInputs(TermState<T> attacker, DefenderStates<T> before, int horizon, List<Move<T>> moves) {
        List<TermState<T>> listeners =
                Stream.concat(Stream.of(attacker), before.states().stream()).toList();
        Set<List<Object>> seen = new HashSet<>();
        for (M message : context.messagesFor(listeners)) {
            DefenderStates<T> answers = before.then(state -> List.<T>copyOf(context.deliver(state, message)));
            for (T term : context.deliver(attacker, message)) {
                TermState<T> result = attacker.space().state(term);
                if (seen.add(List.of(result, answers.states()))) {
                    moves.add(Move.of(
                            () -> "is sent " + context.describe(message)
                                    + (result.equals(attacker) ? ", and stays as it is" : ", and receives it"),
                            result,
                            answers.silentlyIf(weak, horizon)));
                }
            }
        }
        String gap = context.gap(listeners);
        if (gap != null) {
            moves.add(Move.unknown(gap));
        }
    }
}
