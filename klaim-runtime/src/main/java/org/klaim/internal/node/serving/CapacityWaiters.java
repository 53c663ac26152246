package org.klaim.internal.node.serving;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.tuples.NodeSpaces;
import org.klaim.internal.node.tuples.TrackedTuples;

/**
 * The capacity of a node, and those who wait for it. Claimed, delayed and held tuples count.
 *
 * <p>An {@code out} or a hold needs a free place for each of its tuples, and overtakes none that waits. A commit may
 * overshoot, but only from within the capacity.
 */
final class CapacityWaiters {
    final long capacity;
    private final NodeContext context;
    private final NodeSpaces<?> spaces;
    private final TrackedTuples tracked;
    private final WaitQueues.Fifo outs = new WaitQueues.Fifo(() -> {});
    private final WaitQueues.Fifo commits = new WaitQueues.Fifo(() -> {});

    CapacityWaiters(NodeContext context, NodeSpaces<?> spaces, TrackedTuples tracked) {
        this.context = context;
        this.spaces = spaces;
        this.tracked = tracked;
        capacity = context.net.capacity(context.spec.loc());
    }

    /** Whether an {@code out} that comes now need not wait. */
    boolean hasFreePlace() {
        return load() < capacity && outs.isEmpty();
    }

    /** Says whether an {@code out}, a hold or a commit has room now. If not, it waits here. */
    boolean checkRoom(PendingAction request) {
        WaitQueues.Fifo queue = request.action instanceof Action.Settle ? commits : outs;
        PendingAction first = outs.first();
        boolean isNext = request.action instanceof Action.Settle || first == null || request.arrival < first.arrival;
        if (isNext && fits(request)) {
            return true;
        }
        context.waits++;
        queue.add(request);
        return false;
    }

    /** Takes out the next request that need wait no longer. */
    @Nullable
    PendingAction next() {
        PendingAction next = commits.isEmpty() ? null : commits.first(this::fits);
        if (next != null) {
            commits.remove(next);
            return next;
        }
        next = outs.first();
        return next != null && fits(next) ? outs.poll() : null;
    }

    /** A commit whose lease has run out must hear so, room or not. */
    private boolean fits(PendingAction request) {
        if (request.action instanceof Action.Settle commit) {
            return commit.results().size() <= 1 || load() <= capacity || !tracked.isOpen(commit.claim());
        }
        return load()
                        + (request.action instanceof Action.Put put
                                ? put.entries().size()
                                : 1)
                <= capacity;
    }

    private long load() {
        return spaces.size() + tracked.hidden();
    }
}
