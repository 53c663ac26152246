package org.klaim.internal.node.tuples;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.context.Timers;
import org.klaim.internal.replica.JournalRecord;

/**
 * How long a node has been running, over all its lives.
 *
 * <p>A new life goes on from the last reading in the journal, which is never ahead of the truth. So a deadline on this clock
 * can come late after a takeover, and never early, whatever the hosts' own clocks say. While deadlines are pending, a
 * reading is journalled now and then, so that a node that often moves still reaches them.
 */
final class DurableClock {
    private static final long PRECISION = 10 * Nanos.MILLISECOND;
    private static final long SHORTEST_INTERVAL = 10_000 * Nanos.MILLISECOND;

    /** A distant deadline needs few readings: this many before it, at the current distance. */
    private static final int READINGS_PER_WAIT = 256;

    private final NodeContext context;
    private final Journal journal;
    private long offset;
    private long journalled;
    private long deadlines;
    private Timers.@Nullable Timer nextReading;

    DurableClock(NodeContext context, Journal journal) {
        this.context = context;
        this.journal = journal;
    }

    long now() {
        return context.environment.now() + offset;
    }

    void restore(long reading) {
        offset = reading - context.environment.now();
        journalled = reading;
    }

    /** Journals a reading, unless the last one is recent and shows that this time has passed. */
    void journal(long now, long passed) {
        if (journal.isEnabled() && (journalled < passed || now - journalled > PRECISION)) {
            journalled = now;
            journal.append(new JournalRecord.Clock(now));
        }
    }

    void countDeadlines(int delta) {
        deadlines += delta;
        if (deadlines == 0) {
            context.timers.cancel(nextReading);
            nextReading = null;
        } else if (nextReading == null && journal.isEnabled()) {
            nextReading = context.after(SHORTEST_INTERVAL, this::read);
        }
    }

    private void read() {
        journal(now(), 0);
        long idle = context.timers.deadline() - context.environment.now();
        nextReading = context.after(Math.max(SHORTEST_INTERVAL, idle / READINGS_PER_WAIT), this::read);
    }
}
