package org.klaim.check.internal.liveness;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.search.Digraph;
import org.klaim.check.internal.search.StronglyConnectedComponents;

/**
 * Finds the cycles of a labelled graph that a fair run can go round for ever.
 *
 * <p>This is the emptiness check for Streett automata. A run that goes through all of a strongly connected component
 * is the fairest there. If it neglects an actor that can always move, so does every run in the component. If it
 * neglects a step that is only sometimes possible, a fair run must avoid the states that allow the step: they are
 * removed, and the rest is split into components again.
 */
final class FairCycles implements Digraph {
    /**
     * One state. It lists all its steps, since those that leave the graph count for fairness too.
     *
     * @param state its number in the search
     * @param successors for each step a vertex, or {@link Digraph#NONE}
     * @param isWanted whether a cycle through it is of interest
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Vertex(int state, int[] successors, FairnessLabel[] labels, boolean isWanted) {}

    private final List<Vertex> vertices;
    private final List<int[]> fair = new ArrayList<>();

    /** Takes the vertices over, and removes from them the edges that no fair cycle uses. */
    FairCycles(List<Vertex> vertices) {
        this.vertices = vertices;
        BitSet open = new BitSet();
        open.set(0, vertices.size());
        while (!open.isEmpty()) {
            for (int[] component : components(open)) {
                if (isSettled(component)) {
                    Arrays.stream(component).forEach(open::clear);
                }
            }
        }
        fair.sort(Comparator.comparingInt(component -> component[0]));
    }

    /** The vertices of each component that has a fair cycle through a wanted vertex, in order. */
    List<int[]> components() {
        return fair;
    }

    Vertex vertex(int vertex) {
        return vertices.get(vertex);
    }

    /** The components of the open vertices. It removes the edges between components. */
    private List<int[]> components(BitSet open) {
        StronglyConnectedComponents components = new StronglyConnectedComponents(this);
        int[] sizes = new int[components.count()];
        open.stream().forEach(vertex -> sizes[components.of(vertex)]++);
        int[][] members = new int[sizes.length][];
        for (int vertex = open.length() - 1; vertex >= 0; vertex = open.previousSetBit(vertex - 1)) {
            int component = components.of(vertex);
            if (members[component] == null) {
                members[component] = new int[sizes[component]];
            }
            members[component][--sizes[component]] = vertex;
            int[] successors = vertices.get(vertex).successors;
            for (int edge = 0; edge < successors.length; edge++) {
                if (successors[edge] != NONE && components.of(successors[edge]) != component) {
                    successors[edge] = NONE;
                }
            }
        }
        return Arrays.stream(members).filter(Objects::nonNull).toList();
    }

    /** Decides a component, or else removes some of its edges and returns false. */
    private boolean isSettled(int[] component) {
        FairnessObligations obligations = new FairnessObligations();
        boolean wanted = false;
        boolean cyclic = false;
        for (int member : component) {
            Vertex vertex = vertices.get(member);
            wanted |= vertex.isWanted;
            obligations.visit(vertex.labels);
            for (int edge = 0; edge < vertex.successors.length; edge++) {
                if (vertex.successors[edge] != NONE) {
                    obligations.take(vertex.labels[edge]);
                    cyclic = true;
                }
            }
        }
        if (!wanted || !cyclic || obligations.neglectsActor()) {
            return true;
        }
        if (obligations.areMet()) {
            fair.add(component);
            return true;
        }
        for (int member : component) {
            Vertex vertex = vertices.get(member);
            boolean avoided = Arrays.stream(vertex.labels).anyMatch(obligations::neglectsStep);
            for (int edge = 0; edge < vertex.successors.length; edge++) {
                if (avoided || obligations.lacksRequest(vertex.labels[edge])) {
                    vertex.successors[edge] = NONE;
                }
            }
        }
        return false;
    }

    /** A short fair cycle from a wanted vertex of one of the {@link #components}, as the edge to take at each step. */
    List<Integer> cycleFrom(int start) {
        FairnessObligations obligations = new FairnessObligations();
        List<Integer> cycle = new ArrayList<>();
        int at = start;
        obligations.visit(vertices.get(start).labels);
        while (cycle.isEmpty() || at != start || !obligations.areMet()) {
            boolean met = obligations.areMet();
            for (int edge : shortestWay(
                    at,
                    (label, next) ->
                            met ? next == start : obligations.areReducedBy(label, vertices.get(next).labels))) {
                cycle.add(edge);
                obligations.take(vertices.get(at).labels[edge]);
                at = successor(at, edge);
                obligations.visit(vertices.get(at).labels);
            }
        }
        return cycle;
    }

    /** The edges of a shortest way whose last edge passes a test of its label and its end. There must be one. */
    private List<Integer> shortestWay(int from, BiPredicate<FairnessLabel, Integer> isGoal) {
        record Arrival(int vertex, int edge, @Nullable Arrival previous) {}
        BitSet seen = new BitSet();
        Deque<Arrival> pending = new ArrayDeque<>(List.of(new Arrival(from, NONE, null)));
        while (true) {
            Arrival arrival = pending.remove();
            Vertex vertex = vertices.get(arrival.vertex);
            for (int edge = 0; edge < vertex.successors.length; edge++) {
                int next = vertex.successors[edge];
                if (next != NONE && isGoal.test(vertex.labels[edge], next)) {
                    List<Integer> way = new ArrayList<>(List.of(edge));
                    for (Arrival back = arrival; back.previous != null; back = back.previous) {
                        way.add(back.edge);
                    }
                    return way.reversed();
                }
                if (next != NONE && !seen.get(next)) {
                    seen.set(next);
                    pending.add(new Arrival(next, edge, arrival));
                }
            }
        }
    }

    @Override
    public int size() {
        return vertices.size();
    }

    @Override
    public int degree(int vertex) {
        return vertices.get(vertex).successors.length;
    }

    @Override
    public int successor(int vertex, int edge) {
        return vertices.get(vertex).successors[edge];
    }
}
