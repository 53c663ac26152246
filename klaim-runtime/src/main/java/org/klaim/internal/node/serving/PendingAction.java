package org.klaim.internal.node.serving;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.space.Waiter;
import org.klaim.internal.value.Loc;

/** An action that has been asked for and not yet answered, with wherever it waits meanwhile. */
public abstract class PendingAction {
    static final Comparator<PendingAction> BY_ARRIVAL = Comparator.comparingLong(request -> request.arrival);

    public final Loc from;
    public final Action action;

    /** Its place in line at this node. */
    public long arrival;

    // It waits in at most one of these three.
    WaitQueues.@Nullable Fifo queue;

    @Nullable
    Waiter<PendingAction> waiter;

    TupleOffers.@Nullable Offer offer;

    protected PendingAction(Loc from, Action action) {
        this.from = from;
        this.action = action;
    }

    /** Whether it waits in line with the actions, and not with the tuples that go back. */
    protected boolean needsReach() {
        return !(action instanceof Action.Directed directed) || directed.needsReach();
    }

    public final boolean delivers() {
        return action instanceof Action.Out || action instanceof Action.Eval;
    }

    public final boolean onlyLooks() {
        return action instanceof Action.Query query && !query.verb().removes();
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
