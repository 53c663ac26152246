package org.klaim.internal.node;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.space.Waiter;
import org.klaim.internal.value.Loc;

/** An action that has been asked for and not yet answered, with wherever it waits meanwhile. */
abstract class PendingAction {
    static final Comparator<PendingAction> BY_ARRIVAL = Comparator.comparingLong(request -> request.arrival);

    final Loc from;
    final Action action;

    /** Its place in line at this node. */
    long arrival;

    // It waits in at most one of these three.
    WaitQueues.@Nullable Fifo queue;

    @Nullable
    Waiter<PendingAction> waiter;

    TupleOffers.@Nullable Offer offer;

    PendingAction(Loc from, Action action) {
        this.from = from;
        this.action = action;
    }

    /** Returning a tuple is no new action, so nothing but the loss of its node stops it. */
    static boolean needsReach(Action action) {
        return !(action instanceof Action.GiveBack
                || (action instanceof Action.Settle settle && settle.how() == Action.Settlement.RELEASE));
    }

    /** Whether it waits in line with the actions, and not with the tuples that go back. */
    boolean needsReach() {
        return needsReach(action);
    }

    final boolean delivers() {
        return action instanceof Action.Out || action instanceof Action.Eval;
    }

    final boolean onlyLooks() {
        return action instanceof Action.Query query && !query.verb().removes();
    }

    final boolean isWaiting() {
        return queue != null || waiter != null || offer != null;
    }

    final Action.Directed directed() {
        return (Action.Directed) action;
    }
}
