package org.klaim.net.internal.membership;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.klaim.internal.fabric.FabricChange;

/** This host's changes of the fabric that are in the log, until every present host has applied them. Not thread-safe. */
final class PendingFabricChanges {
    private static final class Change {
        final long sequence;
        final long index;
        final long appliedAt;
        final Consumer<Boolean> done;
        boolean hadEffect;

        /** The host that has yet to tell whether a victim was found. */
        long judge;

        Change(long sequence, long index, long appliedAt, Consumer<Boolean> done) {
            this.sequence = sequence;
            this.index = index;
            this.appliedAt = appliedAt;
            this.done = done;
        }
    }

    private final Deque<Change> changes = new ArrayDeque<>();
    private final Map<Long, Long> progress = new HashMap<>();

    void add(long sequence, long index, long now, boolean hadEffect, long judge, Consumer<Boolean> done) {
        Change change = new Change(sequence, index, now, done);
        change.hadEffect = hadEffect && judge == FabricChange.NOWHERE;
        change.judge = judge;
        changes.add(change);
    }

    boolean isEmpty() {
        return changes.isEmpty();
    }

    void judged(long sequence, boolean struck) {
        for (Change change : changes) {
            if (change.sequence == sequence) {
                change.hadEffect = struck;
                change.judge = FabricChange.NOWHERE;
            }
        }
    }

    void appliedBy(long host, long index) {
        progress.merge(host, index, Math::max);
    }

    /**
     * Completes the changes that all these hosts have applied.
     *
     * @param overdue a change applied before this waits for no verdict, which a host that got it in a snapshot never gives
     */
    void settle(Set<Long> hosts, long overdue) {
        progress.keySet().retainAll(hosts);
        long everywhere = hosts.stream()
                .mapToLong(host -> progress.getOrDefault(host, 0L))
                .min()
                .orElse(Long.MAX_VALUE);
        while (!changes.isEmpty()
                && changes.element().index <= everywhere
                && (!hosts.contains(changes.element().judge) || changes.element().appliedAt < overdue)) {
            Change change = changes.remove();
            change.done.accept(change.hadEffect);
        }
    }

    /** Completes all, since the log in which they stand is being left. */
    void settleAll() {
        settle(Set.of(), 0);
    }
}
