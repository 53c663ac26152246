package org.klaim.internal.node.serving;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.tuples.ClaimLeases;
import org.klaim.internal.node.tuples.NodeSpaces;

/**
 * The capacity of a node, and those who wait for it. Claimed tuples count.
 *
 * <p>An {@code out} needs a free place. A commit is atomic, so it may overshoot, but only from within the capacity.
 */
final class CapacityWaiters {
    private final NodeContext context;
    private final NodeSpaces<?> spaces;
    private final ClaimLeases leases;
    private final long capacity;
    private final WaitQueues.Fifo outs = new WaitQueues.Fifo(() -> {});
    private final WaitQueues.Fifo commits = new WaitQueues.Fifo(() -> {});

    CapacityWaiters(NodeContext context, NodeSpaces<?> spaces, ClaimLeases leases) {
        this.context = context;
        this.spaces = spaces;
        this.leases = leases;
        capacity = context.net.capacity(context.spec.loc());
    }

    boolean hasFreePlace() {
        return load() < capacity;
    }

    boolean fits(Action.Settle commit) {
        return commit.results().size() <= 1 || load() <= capacity;
    }

    void await(PendingAction request) {
        context.waits++;
        (request.action instanceof Action.Settle ? commits : outs).add(request);
    }

    /** Takes out the next request that need wait no longer. A commit whose lease has run out must hear so, room or not. */
    @Nullable
    PendingAction next() {
        PendingAction next = commits.isEmpty()
                ? null
                : commits.first(request -> request.action instanceof Action.Settle commit
                        && (fits(commit) || !leases.isOpen(commit.claim())));
        if (next == null && !outs.isEmpty() && hasFreePlace()) {
            next = outs.first();
        }
        if (next != null) {
            requireNonNull(next.queue).remove(next);
        }
        return next;
    }

    private long load() {
        return spaces.size() + leases.size();
    }
}
