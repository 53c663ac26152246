package org.klaim.calculi.internal.game;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * The moves of one equivalence, for the {@link BisimulationGame}. A pair of identical states is won without asking.
 *
 * @param <T> the terms that are compared
 */
@FunctionalInterface
public interface GameRules<T extends CalculusTerm> {
    /**
     * The moves of one side, each with the answers of the other. The game asks both ways round.
     *
     * @param horizon for {@link DefenderStates#silently}; it grows from round to round
     */
    List<Move<T>> moves(TermState<T> attacker, TermState<T> defender, int horizon);

    /**
     * Ways to win a pair without playing it, such as removing a common context; each is tried in turn before the moves.
     * A way is a list of pairs that must all be won, so an empty one wins at once. They must be smaller than this pair.
     */
    default List<List<Pair<T>>> shortcuts(TermState<T> left, TermState<T> right) {
        return List.of();
    }

    /** False for a simulation, in which only the left side moves. */
    default boolean isSymmetric() {
        return true;
    }

    /** Two states to compare. In an answer, the first is the attacker's. */
    record Pair<T extends CalculusTerm>(TermState<T> first, TermState<T> second) {
        Pair<T> swapped() {
            return new Pair<>(second, first);
        }
    }

    /**
     * A move, and all answers to it.
     *
     * @param what goes on from "The left term", as in "gives &lt;v&gt; from a"; asked only for evidence
     * @param result what the attacker becomes, if that is worth showing
     * @param answers best first; each is a list of pairs that must all be won, so an empty one wins at once
     * @param limit why there may be more answers; null if there are no more
     */
    record Move<T extends CalculusTerm>(
            Supplier<String> what,
            @Nullable TermState<T> result,
            List<List<Pair<T>>> answers,
            @Nullable String limit) {
        /** A move to one state, which is then compared with whichever answer the defender picks. */
        public static <T extends CalculusTerm> Move<T> of(
                Supplier<String> what, TermState<T> result, DefenderStates<T> answers) {
            List<TermState<T>> states = answers.states().contains(result) ? List.of(result) : answers.states();
            List<List<Pair<T>>> pairs = states.stream()
                    .map(answer -> List.of(new Pair<>(result, answer)))
                    .toList();
            return new Move<>(what, result, pairs, answers.limit());
        }

        /** A move for each silent step of the attacker, and an unknown one if they cannot all be listed. */
        public static <T extends CalculusTerm> List<Move<T>> silentSteps(
                TermState<T> attacker, DefenderStates<T> answers) {
            List<Move<T>> moves = new ArrayList<>();
            for (TermState.Edge<T> edge : attacker.edges()) {
                if (edge.label() == null) {
                    moves.add(of(() -> "steps: " + attacker.describe(edge), edge.target(), answers));
                }
            }
            String limit = attacker.limit();
            if (limit != null) {
                moves.add(unknown(limit));
            }
            return moves;
        }

        /** The move, or an unknown one if a term in it is past a limit. The other moves may still tell the pair apart. */
        public static <T extends CalculusTerm> Move<T> unlessLimited(Supplier<Move<T>> move) {
            try {
                return move.get();
            } catch (TermLimitException e) {
                return unknown(e.getMessage());
            }
        }

        /** A difference that shows at once, such as a barb that the defender lacks. */
        public static <T extends CalculusTerm> Move<T> unanswerable(Supplier<String> what) {
            return new Move<>(what, null, List.of(), null);
        }

        /** Stands for the moves after the first so many, which a round with a wider horizon will list. */
        public static <T extends CalculusTerm> Move<T> beyond(int listed) {
            return unknown(DefenderStates.TOO_MANY_MOVES + listed);
        }

        /** Stands for moves that cannot be listed. The pair is then never proved, and only refuted by another move. */
        public static <T extends CalculusTerm> Move<T> unknown(String limit) {
            return new Move<>(() -> limit, null, List.of(), limit);
        }
    }
}
