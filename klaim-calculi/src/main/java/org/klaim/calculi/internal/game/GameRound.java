package org.klaim.calculi.internal.game;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * One bounded play of the bisimulation game: a greatest fixed point, computed locally and without recursion.
 *
 * <p>Every pair counts as won until it is lost. The defender keeps one answer to each move, and takes the next only when
 * a pair of that one is lost. Pairs are expanded nearest first. What lies beyond the bounds counts as won when refuting
 * and as lost when proving, so a loss in the first case and a win in the second are proofs.
 */
final class GameRound<T extends CalculusTerm> {
    /** How far a round looks: moves from the first pair, pairs in all, and states in one weak answer. */
    record Bounds(int depth, int pairs, int horizon) {}

    /** A pair in play. */
    final class Position {
        final Pair<T> pair;
        final int depth;
        final int serial = positions.size();

        /** The choices whose current answer needs this pair, or once did. */
        final List<Choice> dependants = new ArrayList<>(1);

        boolean queued;
        boolean expanded;
        boolean lost;

        /** How many pairs were lost before it. */
        int lostAt;

        /** The move to which every answer was lost before this pair was. */
        @Nullable
        Choice refutation;

        Position(Pair<T> pair, int depth) {
            this.pair = pair;
            this.depth = depth;
        }
    }

    /** The defender's choice among the answers to a move, or among the shortcuts of a pair if there is no move. */
    final class Choice {
        final Position owner;
        final @Nullable Move<T> move;
        final boolean byLeft;
        final List<List<Pair<T>>> answers;
        int current;

        Choice(Position owner, @Nullable Move<T> move, boolean byLeft, List<List<Pair<T>>> answers) {
            this.owner = owner;
            this.move = move;
            this.byLeft = byLeft;
            this.answers = answers;
        }

        /** The pairs of an answer, with the left term first. */
        List<Pair<T>> pairs(int answer) {
            List<Pair<T>> pairs = answers.get(answer);
            return byLeft ? pairs : pairs.stream().map(Pair::swapped).toList();
        }

        boolean needs(Position position) {
            return !owner.lost && current < answers.size() && pairs(current).contains(position.pair);
        }
    }

    private final GameRules<T> rules;
    private final Bounds bounds;
    private final boolean proving;
    private final WorkBudget budget;
    private final Map<Pair<T>, Position> positions = new HashMap<>();
    private final Queue<Position> frontier =
            new PriorityQueue<>(Comparator.<Position>comparingInt(position -> position.depth)
                    .thenComparingInt(position -> position.serial));
    private final Deque<Position> newlyLost = new ArrayDeque<>();
    private final Position root;
    private int expansions;
    private int losses;
    private @Nullable String limit;
    private boolean bounded;

    GameRound(GameRules<T> rules, Pair<T> start, Bounds bounds, boolean proving) {
        this.rules = rules;
        this.bounds = bounds;
        this.proving = proving;
        budget = start.first().space().budget();
        root = new Position(start, 0);
    }

    /** Plays, and tells whether the first pair is still won. */
    boolean play() {
        positions.put(root.pair, root);
        if (!isIdentical(root.pair)) {
            expand(root);
        }
        while (!root.lost && !(frontier.isEmpty() && newlyLost.isEmpty())) {
            if (newlyLost.isEmpty()) {
                Position next = frontier.remove();
                next.queued = false;
                if (next.dependants.stream().anyMatch(choice -> choice.needs(next))) {
                    expand(next);
                }
            } else {
                Position lost = newlyLost.remove();
                for (Choice choice : lost.dependants) {
                    if (choice.needs(lost)) {
                        choose(choice);
                    }
                }
            }
        }
        return !root.lost;
    }

    Position root() {
        return root;
    }

    @Nullable
    Position position(Pair<T> pair) {
        return positions.get(pair);
    }

    /** How many pairs were played and not lost. */
    long pairsWon() {
        return positions.values().stream()
                .filter(position -> position.expanded && !position.lost)
                .count();
    }

    /** The first thing that this round could not look into; null if there was none, and its result is exact. */
    @Nullable
    String limit() {
        return limit;
    }

    /** Whether wider bounds might show more. */
    boolean isBounded() {
        return bounded;
    }

    private void expand(Position position) {
        position.expanded = true;
        if (position.depth > bounds.depth() || expansions >= bounds.pairs()) {
            bounded = true;
            unknown(position, "the game goes on beyond " + ClaimAnswer.count(expansions, "pair"));
            return;
        }
        expansions++;
        try {
            List<List<Pair<T>>> shortcuts = rules.shortcuts(position.pair.first(), position.pair.second());
            choose(new Choice(position, null, true, shortcuts));
        } catch (TermLimitException e) {
            unknown(position, e.getMessage());
        }
    }

    private void playMoves(Position position) {
        List<Choice> choices = new ArrayList<>();
        for (boolean byLeft : rules.isSymmetric() ? List.of(true, false) : List.of(true)) {
            Pair<T> sides = byLeft ? position.pair : position.pair.swapped();
            List<Move<T>> moves;
            try {
                moves = rules.moves(sides.first(), sides.second(), bounds.horizon());
            } catch (TermLimitException e) {
                moves = List.of(Move.unknown(e.getMessage()));
            }
            for (Move<T> move : moves) {
                budget.spend(8 + 2L * move.answers().size());
                Choice choice = new Choice(position, move, byLeft, move.answers());
                if (move.answers().isEmpty() && move.limit() == null) {
                    lose(position, choice);
                    return;
                }
                choices.add(choice);
            }
        }
        for (int i = 0; i < choices.size() && !position.lost; i++) {
            choose(choices.get(i));
        }
    }

    /** Moves on to the first answer that has no lost pair. */
    private void choose(Choice choice) {
        if (choice.current == 0 && choice.answers.stream().anyMatch(this::winsAtOnce)) {
            choice.current = choice.answers.size();
            return;
        }
        for (; choice.current < choice.answers.size(); choice.current++) {
            List<Pair<T>> pairs = choice.pairs(choice.current);
            budget.spend(8);
            if (pairs.stream().map(positions::get).noneMatch(known -> known != null && known.lost)) {
                pairs.forEach(pair -> depend(choice, pair));
                return;
            }
        }
        String moreAnswers = choice.move == null ? null : choice.move.limit();
        if (choice.move == null) {
            playMoves(choice.owner);
        } else if (moreAnswers == null) {
            lose(choice.owner, choice);
        } else {
            bounded |= DefenderStates.isHorizon(moreAnswers);
            unknown(choice.owner, moreAnswers);
        }
    }

    private void depend(Choice choice, Pair<T> pair) {
        if (isIdentical(pair)) {
            return;
        }
        Position position = positions.get(pair);
        if (position == null) {
            position = new Position(pair, choice.owner.depth + (choice.move == null ? 0 : 1));
            positions.put(pair, position);
            budget.spend(32);
        }
        position.dependants.add(choice);
        if (!position.expanded && !position.queued) {
            position.queued = true;
            frontier.add(position);
        }
    }

    private void unknown(Position position, String why) {
        limit = limit == null ? why : limit;
        if (proving) {
            lose(position, null);
        }
    }

    private void lose(Position position, @Nullable Choice refutation) {
        if (!position.lost) {
            position.lost = true;
            position.lostAt = losses++;
            position.refutation = refutation;
            newlyLost.add(position);
        }
    }

    private boolean winsAtOnce(List<Pair<T>> answer) {
        for (Pair<T> pair : answer) {
            if (!isIdentical(pair)) {
                return false;
            }
        }
        return true;
    }

    private boolean isIdentical(Pair<T> pair) {
        return pair.first().equals(pair.second());
    }
}
