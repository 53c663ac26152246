package org.klaim.internal.node.tuples;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.klaim.internal.model.RetryPolicy;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * Counts a node's dead letters, and estimates how long its oldest tuple has been there.
 *
 * <p>An {@code out} reads no clock. Ages only grow, so it is enough to remember the latest age at each reading of the
 * gauge: a tuple came before the first reading that covers its age. The estimate is short by one interval at most.
 */
public final class TupleGauges implements TupleObserver {
    private static final int MOST_READINGS = 4_096;

    private final NodeContext context;
    private final NodeSpaces<?> spaces;
    private final NavigableMap<Long, Long> timeByAge = new TreeMap<>();
    private long deadLetters;

    public TupleGauges(NodeContext context, NodeSpaces<?> spaces) {
        this.context = context;
        this.spaces = spaces;
        if (context.spec.attempts() > 0) {
            spaces.addObserver(this);
        }
    }

    @Override
    public void added(Loc where, TupleValue tupleValue) {
        deadLetters += RetryPolicy.isDeadLetter(tupleValue) ? 1 : 0;
    }

    @Override
    public void removed(Loc where, TupleValue tupleValue) {
        deadLetters -= RetryPolicy.isDeadLetter(tupleValue) ? 1 : 0;
    }

    public long deadLetters() {
        return deadLetters;
    }

    /** How long the oldest visible tuple has been at this life of the node; 0 if there is none. */
    public long oldestNanos() {
        long now = context.environment.now();
        timeByAge.putIfAbsent(context.lastNumber(), now);
        if (timeByAge.size() > MOST_READINGS) {
            thinOlderHalf();
        }
        Map.Entry<Long, Long> reading = timeByAge.ceilingEntry(spaces.oldestAge());
        return reading == null ? 0 : now - reading.getValue();
    }

    /** Keeps the reading of the oldest tuple, whose estimate would otherwise fall. */
    private void thinOlderHalf() {
        Long needed = timeByAge.ceilingKey(spaces.oldestAge());
        List<Long> ages = List.copyOf(timeByAge.keySet());
        for (int i = 1; i < ages.size() / 2; i += 2) {
            if (!ages.get(i).equals(needed)) {
                timeByAge.remove(ages.get(i));
            }
        }
    }
}
