package org.klaim.check.internal.search;

import java.util.BitSet;

/**
 * The strongly connected components of a graph, by the path-based method and without recursion. They are numbered from
 * 0, each after all that it can reach.
 */
public final class StronglyConnectedComponents {
    private static final int UNSEEN = 0;

    private final int first;

    /** Positive for a state on the path stack: its position there, from 1. Negative once its component is known. */
    private final int[] marks;

    private final PagedIntList path = new PagedIntList();
    private final PagedIntList boundaries = new PagedIntList();

    /** Pairs of a state and how many of its successors remain. */
    private final PagedIntList visiting = new PagedIntList();

    private int count;

    /** Leaves out the states before {@code first}. */
    public StronglyConnectedComponents(StateGraph graph, int first, boolean withOptionalSteps) {
        this(graph.steps(state -> true, withOptionalSteps), first);
    }

    public StronglyConnectedComponents(Digraph graph) {
        this(graph, 0);
    }

    private StronglyConnectedComponents(Digraph graph, int first) {
        this.first = first;
        marks = new int[graph.size() - first];
        for (int root = first; root < graph.size(); root++) {
            if (marks[root - first] == UNSEEN) {
                explore(graph, root);
            }
        }
    }

    public int count() {
        return count;
    }

    public int of(int state) {
        return ~marks[state - first];
    }

    /** The vertices of a graph that lie on a cycle, given that these are its components. */
    public BitSet onCycles(Digraph graph) {
        BitSet cyclic = new BitSet();
        for (int vertex = first; vertex < graph.size(); vertex++) {
            for (int edge = graph.degree(vertex) - 1; edge >= 0 && !cyclic.get(vertex); edge--) {
                int next = graph.successor(vertex, edge);
                if (next >= first && of(next) == of(vertex)) {
                    cyclic.set(vertex);
                }
            }
        }
        return cyclic;
    }

    private void explore(Digraph graph, int root) {
        enter(root, graph.degree(root));
        while (visiting.size() > 0) {
            int remaining = visiting.removeLast();
            int state = visiting.last();
            if (remaining == 0) {
                leave(visiting.removeLast());
                continue;
            }
            visiting.add(remaining - 1);
            int next = graph.successor(state, remaining - 1);
            int mark = next < first ? -1 : marks[next - first];
            if (mark == UNSEEN) {
                enter(next, graph.degree(next));
            }
            while (mark > 0 && boundaries.last() > mark) {
                boundaries.removeLast();
            }
        }
    }

    private void enter(int state, int degree) {
        path.add(state);
        marks[state - first] = (int) path.size();
        boundaries.add((int) path.size());
        visiting.add(state);
        visiting.add(degree);
    }

    private void leave(int state) {
        int position = marks[state - first];
        if (boundaries.last() == position) {
            boundaries.removeLast();
            while (path.size() >= position) {
                marks[path.removeLast() - first] = ~count;
            }
            count++;
        }
    }
}
