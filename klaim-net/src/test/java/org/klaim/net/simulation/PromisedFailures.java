package org.klaim.net.simulation;

import java.util.HashSet;
import java.util.Set;

/**
 * What docs/cluster.md allows after the faults since the cluster was last whole. It knows only what was done to the hosts,
 * and nothing of their state.
 */
final class PromisedFailures {
    private final int size;
    private final boolean isDurable;
    private final Set<Integer> ended = new HashSet<>();
    private final Set<Integer> wiped = new HashSet<>();
    private int leaves;
    private boolean wasDisturbed;
    private boolean isRecovering;
    private boolean hasLostAHostWhileRecovering;

    PromisedFailures(int size, boolean isDurable) {
        this.size = size;
        this.isDurable = isDurable;
    }

    void ended(int slot) {
        ended.add(slot);
        hasLostAHostWhileRecovering |= isRecovering;
    }

    /** A survivor has gone on from its own copy, which is for a moment the only one. */
    void recovering() {
        isRecovering = true;
    }

    void wiped(int slot) {
        wiped.add(slot);
    }

    void left() {
        leaves++;
    }

    void disturbed() {
        wasDisturbed = true;
    }

    void settled() {
        ended.clear();
        wiped.clear();
        leaves = 0;
        wasDisturbed = false;
        isRecovering = false;
        hasLostAHostWhileRecovering = false;
    }

    /** Only without data: one of two hosts, or the survivors of two or more restarts, or of a leave that was cut short. */
    boolean allowsAutomaticRecovery() {
        return !isDurable && (size == 2 || ended.size() >= 2 || leaves > 0);
    }

    /** A host that goes on may have been cut off while the others acknowledged more. */
    boolean mayLoseInAutomaticRecovery() {
        return wasDisturbed;
    }

    /** A majority of the voters may have lost its data, and no survivor can be sure that it has everything. */
    boolean mayNeedOperator() {
        if (isDurable) {
            // A host that leaves takes the votes of the lost ones with it.
            return !wiped.isEmpty() && (2 * wiped.size() >= size || leaves > 0);
        }
        return ended.size() == size
                || hasLostAHostWhileRecovering
                || (wasDisturbed && ended.size() >= Math.min(2, size - 1));
    }
}
