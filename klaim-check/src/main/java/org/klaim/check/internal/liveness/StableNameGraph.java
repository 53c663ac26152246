package org.klaim.check.internal.liveness;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.search.Digraph;
import org.klaim.check.internal.search.Search;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.internal.value.Loc;

/**
 * One component of a state graph, unfolded so that each fresh locality keeps one name for as long as it lives. Fairness
 * can then tell two processes apart that differ only in their localities. A new locality takes the least free name, so
 * the graph stays finite.
 */
final class StableNameGraph {
    /** A vertex of the original graph, with the stable name of each of its fresh localities. */
    private record Named(int original, Map<Loc, Loc> names) {}

    private record Arrival(int from, int edge) {}

    private final NetSystem system;
    private final Search<FactMultiset> search;
    private final FairnessLabeller labeller;
    private final FairCycles original;
    private final Map<Named, Integer> numbers = new HashMap<>();
    private final List<Named> found = new ArrayList<>();
    private final List<Arrival> arrivals = new ArrayList<>();
    private final List<FairCycles.Vertex> vertices = new ArrayList<>();

    StableNameGraph(NetSystem system, Search<FactMultiset> search, FairnessLabeller labeller, FairCycles original) {
        this.system = system;
        this.search = search;
        this.labeller = labeller;
        this.original = original;
    }

    /** Unfolds all that a vertex of the original reaches. False if that is more than so many vertices. */
    boolean unfold(int start, int most) {
        number(new Named(start, namesAfter(search.state(original.vertex(start).state()), Map.of())), new Arrival(0, 0));
        while (vertices.size() < found.size()) {
            if (found.size() > most || Thread.currentThread().isInterrupted()) {
                return false;
            }
            vertices.add(expand(vertices.size()));
        }
        return true;
    }

    List<FairCycles.Vertex> vertices() {
        return vertices;
    }

    /** The edges from the start to a vertex. */
    List<Integer> wayTo(int vertex) {
        List<Integer> way = new ArrayList<>();
        for (int at = vertex; at != 0; at = arrivals.get(at).from) {
            way.add(arrivals.get(at).edge);
        }
        return way.reversed();
    }

    private FairCycles.Vertex expand(int number) {
        Named named = found.get(number);
        FairCycles.Vertex vertex = original.vertex(named.original);
        FactMultiset state = search.state(vertex.state());
        List<Move> steps = labeller.steps(state);
        int[] successors = vertex.successors().clone();
        FairnessLabel[] labels = new FairnessLabel[successors.length];
        for (int edge = 0; edge < successors.length; edge++) {
            labels[edge] = labeller.exactLabel(steps.get(edge), loc -> named.names.getOrDefault(loc, loc));
            if (successors[edge] != Digraph.NONE) {
                Map<Loc, Loc> names =
                        namesAfter(system.effects().of(state, steps.get(edge)).state(), named.names);
                successors[edge] = number(new Named(successors[edge], names), new Arrival(number, edge));
            }
        }
        return new FairCycles.Vertex(vertex.state(), successors, labels, vertex.isWanted());
    }

    /** The stable names in the canonical form of a state, given those that it has so far. */
    private Map<Loc, Loc> namesAfter(FactMultiset state, Map<Loc, Loc> before) {
        Map<Loc, Loc> names = new HashMap<>();
        Set<Loc> made = new TreeSet<>();
        system.naming().canonicalNames(state).forEach((old, canonical) -> {
            Loc stable = before.get(old);
            if (stable == null) {
                made.add(canonical);
            } else {
                names.put(canonical, stable);
            }
        });
        for (Loc loc : made) {
            long secret = 1;
            while (names.containsValue(loc.fresh(secret))) {
                secret++;
            }
            names.put(loc, loc.fresh(secret));
        }
        return names;
    }

    private int number(Named named, Arrival arrival) {
        return numbers.computeIfAbsent(named, unused -> {
            found.add(named);
            arrivals.add(arrival);
            return found.size() - 1;
        });
    }
}
