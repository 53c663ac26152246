package org.klaim.internal.api;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.klaim.Claim;
import org.klaim.Tuple;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.RetryPolicy;

/**
 * The Java side of a {@link Claim}. The node that has the tuple decides whether the lease still runs. The handle only knows
 * when it must have ended, and so how long it is worth waiting for reach.
 */
final class ClaimHandle implements Claim {
    /** A takeover starts a lease anew, so even a late request gets this long to hear from the node. */
    private static final long GRACE = 1_000 * Nanos.MILLISECOND;

    private final ActionSubmitter caller;
    private final ActionFactory actions;
    private final long leaseNanos;
    private final ActionResult.Leased leased;
    private final AtomicInteger commitsBegun = new AtomicInteger();
    private volatile long leaseEndsBy;
    private volatile boolean committed;
    private volatile boolean ended;

    ClaimHandle(ActionSubmitter caller, ActionFactory actions, Duration lease, ActionResult leased) {
        this.caller = caller;
        this.actions = actions;
        this.leased = (ActionResult.Leased) leased;
        leaseNanos = Nanos.of(lease);
        leaseEndsBy = Nanos.after(caller.now(), leaseNanos);
    }

    @Override
    public Tuple tuple() {
        return PublicTypeConverter.tuple(leased.tupleValue());
    }

    @Override
    public int attempt() {
        return leased.attempt();
    }

    @Override
    public void renew() throws InterruptedException {
        Action.Settle renewal = Action.Settle.of(Action.Settlement.RENEW, actions.target(), leased.claim());
        requireDone(ended ? ActionResult.MISSED : caller.call(renewal, timeoutNanos()));
        leaseEndsBy = Nanos.after(caller.now(), leaseNanos);
    }

    @Override
    public void commit(Tuple... results) throws InterruptedException {
        Action.Settle commit = actions.commit(leased.claim(), results);
        if (committed) {
            return;
        }
        if (ended && commitsBegun.get() == 0) {
            throw new LapsedException(tuple());
        }
        // An earlier commit that was interrupted may have taken effect, and only the node can tell.
        long timeout = commitsBegun.getAndIncrement() == 0 ? timeoutNanos() : Nanos.NEVER;
        ActionResult result = caller.callOrWithdraw(commit, timeout);
        if (result != ActionResult.DONE) {
            commitsBegun.decrementAndGet();
        }
        requireDone(result);
        committed = true;
        ended = true;
    }

    @Override
    public void release(String reason) {
        end(Action.Settlement.RELEASE, Action.Settle.BACKOFF, reason);
    }

    @Override
    public void release(Duration delay, String reason) {
        end(Action.Settlement.RELEASE, ActionFactory.delay(delay), reason);
    }

    @Override
    public void close() {
        if (!ended) {
            boolean isShutdown = caller.state() == ActionSubmitter.State.CLOSED;
            end(isShutdown ? Action.Settlement.RETURN : Action.Settlement.RELEASE, Action.Settle.BACKOFF, "");
        }
    }

    private void end(Action.Settlement how, long delayNanos, String reason) {
        String clipped = RetryPolicy.clipped(requireNonNull(reason, "reason"));
        if (!ended && caller.state() != ActionSubmitter.State.KILLED) {
            ended = true;
            caller.sendBack(new Action.Settle(how, actions.target(), leased.claim(), List.of(), delayNanos, clipped));
        }
    }

    private long timeoutNanos() {
        return leaseEndsBy == Nanos.NEVER ? Nanos.NEVER : Nanos.after(Math.max(0, leaseEndsBy - caller.now()), GRACE);
    }

    private void requireDone(ActionResult result) {
        if (result == ActionResult.WITHDRAWN) {
            // Should the node still have the lease, it ends now.
            release(RetryPolicy.LAPSED);
        }
        if (result != ActionResult.DONE) {
            ended = true;
            throw new LapsedException(tuple());
        }
    }
}
