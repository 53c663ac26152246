package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.klaim.calculi.internal.game.GameRules.Move;

/** Collects moves until one has no answer, or until they are too many for this round of a game. */
final class MoveCollector {
    private static final int MOVES_FOR_EACH_STATE = 4;

    private final int most;
    private final List<Move<KellTerm>> moves = new ArrayList<>();
    private boolean decisive;

    MoveCollector(int horizon) {
        most = (int) Math.min(Integer.MAX_VALUE, (long) MOVES_FOR_EACH_STATE * horizon);
    }

    void add(Move<KellTerm> move) {
        moves.add(move);
        decisive |= move.answers().isEmpty() && move.limit() == null;
    }

    boolean wantsMore() {
        return !decisive && moves.size() < most;
    }

    /** The moves, and an unknown one if some may be missing. */
    List<Move<KellTerm>> list() {
        return moves.size() < most
                ? moves
                : Stream.concat(moves.stream(), Stream.of(Move.<KellTerm>beyond(most)))
                        .toList();
    }
}
