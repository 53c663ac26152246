package org.klaim.check.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.search.TransitionSystem.Expansion;

/**
 * A breadth-first search on all cores whose result does not depend on their timing.
 *
 * <p>It works in batches. The threads expand the states of a batch and look up their successors, reading only. Then
 * one thread numbers the new states in order. So there are no locks, and every run finds the same counterexample.
 *
 * <p>A reduced system may put off some process for ever, in a loop of others. Rather than guard against that at every
 * step, the search looks afterwards for bottom components without a fully expanded state, expands those fully, and
 * goes on.
 *
 * @param <S> a state
 */
public final class Search<S> {
    private static final int BATCH = 2048;
    private static final int SMALLEST_PARALLEL_BATCH = 32;
    private static final int MOST_STATES = Integer.MAX_VALUE - 8;

    /** Shares of the heap: past the first, garbage is collected; if that leaves more than the second, it is full. */
    private static final double CROWDED = 0.88;

    private static final double FULL = 0.75;

    /** Hears the observations of each state, on the calling thread and in the order of the states. */
    @FunctionalInterface
    public interface Observer {
        void observe(int state, Object observation);
    }

    /** An expansion without its states: each successor has its number, or else the bytes to number it by. */
    private static final class Expanded {
        final List<?> observations;
        final boolean resting;
        final boolean partial;
        final int steps;
        final int[] numbers;
        final byte[][] encoded;
        final long[] hashes;

        Expanded(Expansion<?> expansion) {
            observations = expansion.observations();
            resting = expansion.resting();
            partial = expansion.partial();
            steps = expansion.steps().size();
            numbers = new int[steps + expansion.optionalSteps().size()];
            encoded = new byte[numbers.length][];
            hashes = new long[numbers.length];
        }
    }

    private final TransitionSystem<S> system;
    private final int maxStates;
    private final StateTable table = new StateTable();
    private final PagedIntList parents = new PagedIntList();
    private StateGraph graph = new StateGraph();
    private boolean complete;
    private long transitions;
    private int livelock = StateTable.ABSENT;
    private volatile int states;
    private volatile int depth;

    public Search(TransitionSystem<S> system, int maxStates) {
        this.system = system;
        this.maxStates = Math.min(maxStates, MOST_STATES);
    }

    /** Searches once, until all is seen, a limit is reached or {@code enough} says so. */
    public SearchEndReason run(Observer observer, BooleanSupplier enough) {
        SearchEndReason endReason;
        try {
            endReason = explore(observer, enough);
        } catch (OutOfMemoryError e) {
            // One batch can outgrow what the check between batches left free. All that it held is garbage now.
            endReason = SearchEndReason.MEMORY_LIMIT;
        }
        table.dropIndex();
        complete = endReason == SearchEndReason.COMPLETE;
        if (endReason == SearchEndReason.MEMORY_LIMIT) {
            graph = new StateGraph();
        }
        return endReason;
    }

    /** How many states have been found. Any thread may ask. */
    public int states() {
        return states;
    }

    /** How many levels have been searched. Any thread may ask. */
    public int depth() {
        return depth;
    }

    public long transitions() {
        return transitions;
    }

    /** Empty unless the search was complete. */
    public StateGraph graph() {
        return complete ? graph : new StateGraph();
    }

    /** The states expanded so far, whose steps may lead to others. Empty once the heap has been full. */
    public StateGraph expanded() {
        return graph;
    }

    /** After a complete search, the first state of a loop that only a fault can end, if there is one. */
    public OptionalInt livelock() {
        return livelock == StateTable.ABSENT ? OptionalInt.empty() : OptionalInt.of(livelock);
    }

    public S state(int number) {
        return system.decode(table.get(number));
    }

    /** The states by which the search came to this one, from the initial state on. */
    public List<S> pathTo(int number) {
        List<S> path = new ArrayList<>();
        for (int at = number; at != StateTable.ABSENT; at = parents.get(at)) {
            path.add(state(at));
        }
        return path.reversed();
    }

    private SearchEndReason explore(Observer observer, BooleanSupplier enough) {
        byte[] initial = system.encode(system.initial());
        number(initial, StateTable.hash(initial), StateTable.ABSENT);
        int unchecked = 0;
        while (graph.size() < table.size()) {
            SearchEndReason endReason = expandAll(IntStream.range(graph.size(), table.size()), false, observer, enough);
            depth = depth() + 1;
            if (endReason == null && graph.size() == table.size() && graph.partial.nextSetBit(unchecked) >= 0) {
                BitSet ignoring = graph.bottomComponents(unchecked, state -> !graph.partial.get(state));
                unchecked = graph.size();
                endReason = expandAll(ignoring.stream(), true, observer, enough);
            }
            if (endReason != null) {
                return endReason;
            }
        }
        livelock = graph.bottomComponents(0, graph.resting::get).nextSetBit(0);
        return SearchEndReason.COMPLETE;
    }

    /** Null unless the search must end. */
    private @Nullable SearchEndReason expandAll(
            IntStream wanted, boolean fully, Observer observer, BooleanSupplier enough) {
        int[] all = wanted.toArray();
        int level = depth;
        for (int from = 0; from < all.length; from += BATCH) {
            if (enough.getAsBoolean()) {
                return SearchEndReason.STOPPED;
            }
            if (isHeapFull()) {
                return SearchEndReason.MEMORY_LIMIT;
            }
            int to = from + Math.min(BATCH, all.length - from);
            IntStream batch = Arrays.stream(all, from, to);
            boolean parallel = system.isThreadSafe() && to - from >= SMALLEST_PARALLEL_BATCH;
            List<Expanded> results = (parallel ? batch.parallel() : batch)
                    .mapToObj(state -> expand(state, fully, level))
                    .toList();
            for (int i = from; i < to; i++) {
                for (Object observation : results.get(i - from).observations) {
                    observer.observe(all[i], observation);
                }
            }
            for (int i = from; i < to; i++) {
                if (!record(all[i], results.get(i - from))) {
                    return SearchEndReason.STATE_LIMIT;
                }
            }
        }
        return null;
    }

    private Expanded expand(int number, boolean fully, int level) {
        Expansion<S> expansion = fully ? system.expandFully(state(number)) : system.expand(state(number), level);
        Expanded result = new Expanded(expansion);
        for (int i = 0; i < result.numbers.length; i++) {
            byte[] bytes = system.encode(
                    i < result.steps
                            ? expansion.steps().get(i)
                            : expansion.optionalSteps().get(i - result.steps));
            result.hashes[i] = StateTable.hash(bytes);
            result.numbers[i] = table.find(bytes, result.hashes[i]);
            if (result.numbers[i] == StateTable.ABSENT) {
                result.encoded[i] = bytes;
            }
        }
        return result;
    }

    /** False if a successor would be one state too many. */
    private boolean record(int state, Expanded result) {
        int[] numbers = result.numbers;
        for (int i = 0; i < numbers.length; i++) {
            if (numbers[i] == StateTable.ABSENT) {
                numbers[i] = number(result.encoded[i], result.hashes[i], state);
                if (numbers[i] == StateTable.ABSENT) {
                    return false;
                }
            }
        }
        transitions += numbers.length;
        graph.record(state, numbers, result.steps);
        graph.resting.set(state, result.resting);
        graph.partial.set(state, result.partial);
        return true;
    }

    private int number(byte[] bytes, long hash, int parent) {
        int known = table.find(bytes, hash);
        if (known != StateTable.ABSENT || table.size() == maxStates) {
            return known;
        }
        parents.add(parent);
        int number = table.add(bytes, hash);
        states = table.size();
        return number;
    }

    private static boolean isHeapFull() {
        if (heapInUse() < CROWDED) {
            return false;
        }
        System.gc();
        return heapInUse() > FULL;
    }

    private static double heapInUse() {
        Runtime runtime = Runtime.getRuntime();
        return (runtime.totalMemory() - runtime.freeMemory()) / (double) runtime.maxMemory();
    }
}
