package org.klaim.check.internal.equiv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.klaim.check.internal.search.StateGraph;
import org.klaim.check.internal.search.StronglyConnectedComponents;
import org.klaim.check.internal.state.FactMultiset;

/**
 * Weak barbed bisimilarity of two nets, by partition refinement.
 *
 * <p>Every step of a closed net is silent, so the states of a loop are all alike, and each loop becomes one vertex of
 * an acyclic graph. The first partition groups the vertices by the barbs that they can reach. Each round then splits
 * the blocks by the set of blocks that their vertices can reach, which one pass from the bottom up finds. The rounds
 * are kept, since they say how to tell two states apart.
 */
final class PartitionRefinement {
    /** In place of a round, for states that no round separates. */
    static final int NEVER = Integer.MAX_VALUE;

    private final List<StronglyConnectedComponents> components = new ArrayList<>();

    /** For each vertex, those just below it, which have lower numbers. The first net's vertices come first. */
    private final int[][] below;

    private final InternedSets barbSets = new InternedSets();
    private final int[] reachableBarbs;
    private final List<int[]> rounds = new ArrayList<>();

    PartitionRefinement(List<ExploredNet> sides, BarbTable barbs) {
        sides.forEach(side -> components.add(new StronglyConnectedComponents(side.graph(), 0, true)));
        below = new int[components.get(0).count() + components.get(1).count()][0];
        int[] shown = new int[below.length];
        for (int side = 0; side < sides.size(); side++) {
            condense(side, sides.get(side), barbs, shown);
        }
        reachableBarbs = gather(shown, barbSets);
        int blocks = split(new int[below.length], reachableBarbs);
        while (separation(vertex(0, 0), vertex(1, 0)) == NEVER
                && !Thread.currentThread().isInterrupted()) {
            int before = blocks;
            InternedSets sets = new InternedSets();
            blocks = split(
                    rounds.getLast(),
                    gather(Arrays.stream(rounds.getLast()).map(sets::of).toArray(), sets));
            if (blocks == before) {
                break;
            }
        }
    }

    int vertex(int side, int state) {
        return (side == 0 ? 0 : components.get(0).count())
                + components.get(side).of(state);
    }

    /** The first round that puts two vertices in different blocks. */
    int separation(int a, int b) {
        for (int round = 0; round < rounds.size(); round++) {
            if (block(round, a) != block(round, b)) {
                return round;
            }
        }
        return NEVER;
    }

    int block(int round, int vertex) {
        return rounds.get(round)[vertex];
    }

    /** The barbs of a vertex and of all below it. */
    BitSet barbs(int vertex) {
        return (BitSet) barbSets.get(reachableBarbs[vertex]).clone();
    }

    /** A vertex and all below it. */
    BitSet reachable(int top) {
        BitSet reached = new BitSet();
        reached.set(top);
        for (int vertex = top; vertex >= 0; vertex = reached.previousSetBit(vertex - 1)) {
            Arrays.stream(below[vertex]).forEach(reached::set);
        }
        return reached;
    }

    private void condense(int index, ExploredNet side, BarbTable barbs, int[] shown) {
        StateGraph graph = side.graph();
        Map<FactMultiset, Integer> sets = new HashMap<>();
        int[] filled = new int[below.length];
        for (int state = 0; state < graph.size(); state++) {
            filled[vertex(index, state)] += graph.degree(state, true);
        }
        for (int state = 0; state < graph.size(); state++) {
            int vertex = vertex(index, state);
            if (below[vertex].length == 0) {
                below[vertex] = new int[filled[vertex]];
            }
            // An edge within a loop becomes one from its vertex to itself, which changes nothing.
            for (int i = 0; i < graph.degree(state, true); i++) {
                below[vertex][--filled[vertex]] = vertex(index, graph.successor(state, i));
            }
            int set = sets.computeIfAbsent(
                    side.exploration().view(state),
                    view -> barbSets.of(barbs.count(view).keySet()));
            shown[vertex] = barbSets.union(shown[vertex], set);
        }
    }

    /** Joins to the set of each vertex those of all below it. */
    private int[] gather(int[] own, InternedSets sets) {
        for (int vertex = 0; vertex < own.length; vertex++) {
            for (int lower : below[vertex]) {
                own[vertex] = sets.union(own[vertex], own[lower]);
            }
        }
        return own;
    }

    /** Adds the round that splits each block by a signature, and gives its number of blocks. */
    private int split(int[] blocks, int[] signatures) {
        Map<InternedSets.Pair, Integer> numbers = new HashMap<>();
        int[] round = new int[blocks.length];
        for (int vertex = 0; vertex < round.length; vertex++) {
            round[vertex] = numbers.computeIfAbsent(
                    new InternedSets.Pair(blocks[vertex], signatures[vertex]), unused -> numbers.size());
        }
        rounds.add(round);
        return numbers.size();
    }
}
