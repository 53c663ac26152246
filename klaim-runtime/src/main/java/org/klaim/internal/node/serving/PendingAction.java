package org.klaim.internal.node.serving;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.space.Waiter;
import org.klaim.internal.value.Loc;

/** An action that has been asked for and not yet answered, with wherever it waits meanwhile. */
public abstract class PendingAction {
    static final Comparator<PendingAction> BY_ARRIVAL = Comparator.comparingLong(request -> request.arrival);

    public final Loc from;

    /** Without its idempotency key, if it came with one. */
    public final Action action;

    final @Nullable RequestKey key;

    /** Its place in line at this node. */
    public long arrival;

    // It waits in at most one of these three.
    WaitQueues.@Nullable Fifo queue;

    @Nullable
    Waiter<PendingAction> waiter;

    TupleOffers.@Nullable Offer offer;

    protected PendingAction(Loc from, Action action) {
        this.from = from;
        if (action instanceof Action.Keyed keyed) {
            this.action = keyed.action();
            key = keyed.key();
        } else {
            this.action = action;
            key = null;
        }
    }

    /** The action as it was asked for, with its key. */
    public final Action request() {
        return key == null ? action : new Action.Keyed(key, directed());
    }

    public final boolean isOut() {
        return action instanceof Action.Out || action instanceof Action.Put;
    }

    /** Whether it waits in line with the actions, and not with the tuples that go back. */
    protected boolean needsReach() {
        return !(action instanceof Action.Directed directed) || directed.needsReach();
    }

    /** Whether it brings something to its target, rather than asking for something. */
    public final boolean delivers() {
        return isOut()
                || action instanceof Action.Eval
                || action instanceof Action.Hold
                || (action instanceof Action.Settle settle && settle.needsReach());
    }

    /** Whether it changes nothing that outlasts the life of its target. */
    public final boolean onlyLooks() {
        return action instanceof Action.Query query
                ? !query.verb().removes()
                : action instanceof Action.Watch
                        || action instanceof Action.Export
                        || action instanceof Action.Listen
                        || action instanceof Action.ReadAttributes
                        || action instanceof Action.Fetch
                        || action instanceof Action.CloseCursor;
    }

    /** Leaves the queue in which it waits, and says whether there was one. */
    public final boolean leaveQueue() {
        if (queue == null) {
            return false;
        }
        queue.remove(this);
        return true;
    }

    public final boolean isWaiting() {
        return queue != null || waiter != null || offer != null;
    }

    public final Action.Directed directed() {
        return (Action.Directed) action;
    }
}
