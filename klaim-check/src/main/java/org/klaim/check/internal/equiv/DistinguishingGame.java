package org.klaim.check.internal.equiv;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.klaim.check.internal.NetExploration;

/**
 * Turns a {@link PartitionRefinement} that separates two nets into a witness: one net moves, the other gives its best answer,
 * and so on until it has none.
 */
final class DistinguishingGame {
    private final List<ExploredNet> sides;
    private final BarbTable barbs;
    private final PartitionRefinement refinement;
    private final List<List<Integer>> runs = List.of(new ArrayList<>(List.of(0)), new ArrayList<>(List.of(0)));
    private final int[] stepsTold = new int[2];
    private final List<EquivalenceResult.Clue> clues = new ArrayList<>();

    DistinguishingGame(List<ExploredNet> sides, BarbTable barbs, PartitionRefinement refinement) {
        this.sides = sides;
        this.barbs = barbs;
        this.refinement = refinement;
    }

    List<EquivalenceResult.Clue> play() {
        int round = refinement.separation(position(0), position(1));
        if (round == 0) {
            showMissingBarb();
        }
        while (round > 0) {
            round = exchange(round - 1);
        }
        return clues;
    }

    private void showMissingBarb() {
        int mover = extraBarbs(0).isEmpty() ? 1 : 0;
        BitSet extra = extraBarbs(mover);
        NetExploration exploration = sides.get(mover).exploration();
        IntFunction<Optional<Integer>> shown = state -> barbs.count(exploration.view(state)).keySet().stream()
                .filter(extra::get)
                .findFirst();
        List<Integer> way = way(mover, state -> shown.apply(state).isPresent());
        String barb = barbs.text(shown.apply(way.getLast()).orElseThrow());
        move(mover, way, "%s can show %s, and %s never can.".formatted(name(mover), barb, name(1 - mover)));
    }

    private BitSet extraBarbs(int side) {
        BitSet extra = refinement.barbs(position(side));
        extra.andNot(refinement.barbs(position(1 - side)));
        return extra;
    }

    /** Moves one net to a block of this round that the other cannot reach. Gives the round that then separates them. */
    private int exchange(int round) {
        List<Integer> first = wayOutOfReach(0, round);
        int mover = first.isEmpty() ? 1 : 0;
        int other = 1 - mover;
        List<Integer> way = first.isEmpty() ? wayOutOfReach(1, round) : first;
        int reached = refinement.vertex(mover, way.getLast());
        int best = refinement.reachable(position(other)).stream()
                .map(vertex -> refinement.separation(reached, vertex))
                .max()
                .orElseThrow();

        List<String> possible =
                refinement.barbs(reached).stream().mapToObj(barbs::text).toList();
        String opening = "%s can %s a state from which it can show %s."
                .formatted(
                        name(mover),
                        way.size() == 1 ? "stay in" : clues.isEmpty() ? "reach" : "go on to",
                        possible.isEmpty() ? "nothing" : BarbInclusion.listed(possible) + ", and nothing else");
        if (best == 0) {
            String where = clues.isEmpty() ? " has no such state." : " can reach no such state from where it is.";
            move(mover, way, opening + " " + name(other) + where);
        } else {
            move(mover, way, opening);
            move(
                    other,
                    way(other, state -> refinement.separation(reached, refinement.vertex(other, state)) == best),
                    name(other) + " can do the same, but no way of doing so holds out longer than this one.");
        }
        return best;
    }

    private List<Integer> wayOutOfReach(int mover, int round) {
        BitSet answerable = new BitSet();
        refinement.reachable(position(1 - mover)).stream()
                .forEach(vertex -> answerable.set(refinement.block(round, vertex)));
        return way(mover, state -> !answerable.get(refinement.block(round, refinement.vertex(mover, state))));
    }

    private List<Integer> way(int side, IntPredicate wanted) {
        return sides.get(side).way(runs.get(side).getLast(), wanted);
    }

    private void move(int side, List<Integer> way, String text) {
        runs.get(side).addAll(way.subList(1, way.size()));
        ExploredNet net = sides.get(side);
        clues.add(net.clue(text, net.exploration().runThrough(runs.get(side)), stepsTold[side]));
        stepsTold[side] += clues.getLast().run().steps().size();
    }

    private int position(int side) {
        return refinement.vertex(side, runs.get(side).getLast());
    }

    private String name(int side) {
        return sides.get(side).name();
    }
}
