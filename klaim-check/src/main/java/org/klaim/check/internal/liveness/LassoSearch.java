package org.klaim.check.internal.liveness;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.search.Digraph;
import org.klaim.check.internal.search.Search;
import org.klaim.check.internal.search.StateGraph;
import org.klaim.check.internal.search.StronglyConnectedComponents;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.internal.model.Property;

/**
 * Looks in the states that a search has expanded for a run that breaks one liveness property.
 *
 * <p>For {@code eventually}, such a run stays in states where the condition is false, from the start or from a state
 * where the {@code after} is true. For {@code stabilizes}, it comes back to such a state for ever. Either way it ends in
 * a quiescent state or in a fair cycle. A budget is finite, so its faults can be on the way in but not in the cycle.
 */
public final class LassoSearch {
    private static final int UNREACHED = -2;
    private static final int SOURCE = -1;

    /** What the search for a lasso finds. */
    public sealed interface Answer {
        /** No run through these states breaks the property. */
        record None() implements Answer {}

        /** There is a cycle that only a search without symmetry, or with more states, can judge. */
        record Inconclusive() implements Answer {}

        /**
         * A run that breaks it.
         *
         * @param states those of the search, from the initial one on
         * @param wayIn further steps to the cycle, each as a position among the moves that no budget pays for
         * @param cycle likewise; empty if the run stays where it is
         */
        record Lasso(List<FactMultiset> states, List<Integer> wayIn, List<Integer> cycle) implements Answer {}
    }

    private final NetSystem system;
    private final Search<FactMultiset> search;
    private final StateGraph graph;
    private final BitSet unmet;
    private final int maxStates;

    /** The states in which a run that breaks the property can stay. */
    private final BitSet region = new BitSet();

    /** For each state of the region, the one before it on a shortest way from a source. */
    private final int[] parents;

    public LassoSearch(
            Property property, UnmetStates conditions, NetSystem system, Search<FactMultiset> search, int maxStates) {
        this.system = system;
        this.search = search;
        this.maxStates = maxStates;
        graph = search.expanded();
        unmet = conditions.unmet.get(0, graph.size());
        parents = new int[graph.size()];
        if (property.kind() == Property.Kind.STABILIZES) {
            Arrays.fill(parents, SOURCE);
            region.set(0, graph.size());
        } else {
            spreadFrom(property.after() == null ? unmet.get(0, 1) : conditions.triggered.get(0, graph.size()));
        }
    }

    private void spreadFrom(BitSet sources) {
        Arrays.fill(parents, UNREACHED);
        int[] queue = Arrays.copyOf(sources.stream().toArray(), graph.size());
        sources.stream().forEach(source -> parents[source] = SOURCE);
        for (int head = 0, tail = sources.cardinality(); head < tail; head++) {
            int state = queue[head];
            region.set(state);
            for (int edge = 0; edge < graph.degree(state, true); edge++) {
                int next = graph.successor(state, edge);
                if (unmet.get(next) && parents[next] == UNREACHED) {
                    parents[next] = state;
                    queue[tail++] = next;
                }
            }
        }
    }

    /** Whether the condition is false in some quiescent state, on whatever run. */
    public boolean isUnmetAtRest() {
        return unmet.stream().anyMatch(graph::isResting);
    }

    /** A run that comes to rest is preferred. Cycles are looked at only if the search has kept every order of steps. */
    public Answer find() {
        OptionalInt rest = region.stream()
                .filter(state -> unmet.get(state) && graph.isResting(state))
                .findFirst();
        if (rest.isPresent()) {
            return new Answer.Lasso(pathTo(rest.getAsInt()), List.of(), List.of());
        }
        return system.reducesOrder() ? new Answer.None() : findCycle();
    }

    private Answer findCycle() {
        FairnessLabeller labeller = new FairnessLabeller(system);
        Digraph steps = graph.steps(region::get, false);
        int[] cyclic =
                new StronglyConnectedComponents(steps).onCycles(steps).stream().toArray();
        int[] vertices = new int[graph.size()];
        Arrays.fill(vertices, Digraph.NONE);
        for (int vertex = 0; vertex < cyclic.length; vertex++) {
            vertices[cyclic[vertex]] = vertex;
        }
        FairCycles cycles = new FairCycles(Arrays.stream(cyclic)
                .parallel()
                .mapToObj(state -> {
                    int[] successors = new int[steps.degree(state)];
                    for (int edge = 0; edge < successors.length; edge++) {
                        int next = steps.successor(state, edge);
                        successors[edge] = next == Digraph.NONE ? next : vertices[next];
                    }
                    return new FairCycles.Vertex(
                            state, successors, labeller.anonymousLabels(search.state(state)), unmet.get(state));
                })
                .toList());

        Answer answer = new Answer.None();
        for (int[] component : cycles.components()) {
            if (system.symmetry() != null) {
                return new Answer.Inconclusive();
            }
            int start = Arrays.stream(component)
                    .filter(vertex -> cycles.vertex(vertex).isWanted())
                    .findFirst()
                    .orElseThrow();
            if (Arrays.stream(component).noneMatch(vertex -> labeller.isRenamed(search.state(cyclic[vertex])))) {
                return new Answer.Lasso(pathTo(cyclic[start]), List.of(), cycles.cycleFrom(start));
            }
            StableNameGraph named = new StableNameGraph(system, search, labeller, cycles);
            if (!named.unfold(start, maxStates)) {
                answer = new Answer.Inconclusive();
                continue;
            }
            FairCycles exact = new FairCycles(named.vertices());
            if (!exact.components().isEmpty()) {
                int entry = Arrays.stream(exact.components().getFirst())
                        .filter(vertex -> exact.vertex(vertex).isWanted())
                        .findFirst()
                        .orElseThrow();
                return new Answer.Lasso(pathTo(cyclic[start]), named.wayTo(entry), exact.cycleFrom(entry));
            }
        }
        return answer;
    }

    private List<FactMultiset> pathTo(int state) {
        Deque<FactMultiset> path = new ArrayDeque<>();
        int at = state;
        for (; parents[at] != SOURCE; at = parents[at]) {
            path.addFirst(search.state(at));
        }
        return Stream.concat(search.pathTo(at).stream(), path.stream()).toList();
    }
}
