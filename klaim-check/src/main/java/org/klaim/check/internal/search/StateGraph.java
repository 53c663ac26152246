package org.klaim.check.internal.search;

import java.util.BitSet;
import java.util.function.IntPredicate;

/** The transitions among the states that have been expanded, which are numbered from 0 in the order of the search. */
public final class StateGraph {
    /** For each state, where its record starts: its number of steps, its number of successors, and then those. */
    private final PagedIntList starts = new PagedIntList();

    private final PagedIntList records = new PagedIntList();
    final BitSet resting = new BitSet();
    final BitSet partial = new BitSet();

    public int size() {
        return (int) (starts.size() / 2);
    }

    /** How many successors a state has; its optional steps come last. */
    public int degree(int state, boolean withOptionalSteps) {
        return records.get(starts.getLong(state) + (withOptionalSteps ? 1 : 0));
    }

    public int successor(int state, int index) {
        return records.get(starts.getLong(state) + 2 + index);
    }

    /** Whether the system may stay for good in some state. */
    public boolean hasRestingState() {
        return !resting.isEmpty();
    }

    public boolean isResting(int state) {
        return resting.get(state);
    }

    /** The steps among some of the states that have been expanded so far. */
    public Digraph steps(IntPredicate among, boolean withOptionalSteps) {
        int size = size();
        return new Digraph() {
            @Override
            public int size() {
                return size;
            }

            @Override
            public int degree(int state) {
                return among.test(state) ? StateGraph.this.degree(state, withOptionalSteps) : 0;
            }

            @Override
            public int successor(int state, int edge) {
                int next = StateGraph.this.successor(state, edge);
                return next < size && among.test(next) ? next : NONE;
            }
        };
    }

    /** Whether some steps that are not optional form a cycle. */
    public boolean hasCycle() {
        Digraph steps = steps(state -> true, false);
        return !new StronglyConnectedComponents(steps).onCycles(steps).isEmpty();
    }

    /** Records the next state, or replaces the record of an earlier one. */
    void record(int state, int[] successors, int steps) {
        long start = records.size();
        records.add(steps);
        records.add(successors.length);
        for (int successor : successors) {
            records.add(successor);
        }
        if (state == size()) {
            starts.addLong(start);
        } else {
            starts.setLong(state, start);
        }
    }

    /**
     * The states, from {@code first} on, of every strongly connected component that only optional steps leave and in
     * which no state is an exit.
     */
    BitSet bottomComponents(int first, IntPredicate isExit) {
        StronglyConnectedComponents components = new StronglyConnectedComponents(this, first, false);
        BitSet open = new BitSet();
        for (int state = first; state < size(); state++) {
            int component = components.of(state);
            boolean leaves = isExit.test(state);
            for (int i = degree(state, false) - 1; i >= 0 && !leaves; i--) {
                int next = successor(state, i);
                leaves = next < first || components.of(next) != component;
            }
            if (leaves) {
                open.set(component);
            }
        }
        BitSet inside = new BitSet();
        for (int state = first; state < size(); state++) {
            if (!open.get(components.of(state))) {
                inside.set(state);
            }
        }
        return inside;
    }
}
