package org.klaim.internal.api;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.klaim.Hold;
import org.klaim.Tuple;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;

/**
 * The Java side of a {@link Hold}, which renews the lease three times in its length.
 *
 * <p>The node starts a lease when a request arrives, and the handle counts it from when that request left, less a tenth for
 * clocks that run apart. So the handle always gives up first, however long messages take.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each callback handles its future's failure itself.
final class HoldHandle implements Hold {
    private final ActionSubmitter caller;
    private final Action.Hold hold;
    private final ActionResult.Held held;
    private final CompletableFuture<@Nullable Void> lost;
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile long renewedAt;
    private volatile boolean seenLapsed;

    /** The timer or the renewal that is under way. */
    private volatile @Nullable CompletableFuture<?> pending;

    private HoldHandle(ActionSubmitter caller, Action.Hold hold, ActionResult.Held held, long askedAt) {
        this.caller = caller;
        this.hold = hold;
        this.held = held;
        renewedAt = askedAt;
        lost = caller.newFuture();
    }

    /** Gives a hold that is good at this moment; empty if its condition failed or the time ran out. */
    static Optional<Hold> acquire(ActionSubmitter caller, Action.Hold hold, long timeout) throws InterruptedException {
        long askedAt = caller.now();
        long deadline = Nanos.after(askedAt, timeout);
        for (long left = timeout; left >= 0; left = deadline == Nanos.NEVER ? timeout : deadline - askedAt) {
            if (!(caller.call(hold, left) instanceof ActionResult.Held held)) {
                break;
            }
            HoldHandle handle = new HoldHandle(caller, hold, held, askedAt);
            if (handle.confirm()) {
                handle.scheduleRenewal();
                return Optional.of(handle);
            }
            askedAt = caller.now();
        }
        return Optional.empty();
    }

    /** After a long wait the time of asking says little about the lease, so it is renewed before anyone relies on it. */
    private boolean confirm() throws InterruptedException {
        long now = caller.now();
        if (now - renewedAt < hold.leaseNanos() / 3) {
            return true;
        }
        renewedAt = now;
        boolean confirmed = false;
        try {
            confirmed = caller.call(renewal(), timeLeft()) == ActionResult.DONE;
            return confirmed;
        } finally {
            if (!confirmed) {
                close();
            }
        }
    }

    @Override
    public Tuple tuple() {
        return PublicTypeConverter.tuple(hold.tupleValue());
    }

    @Override
    public long fence() {
        return held.fence();
    }

    @Override
    public boolean isHeld() {
        if (timeLeft() == 0 || caller.state() == ActionSubmitter.State.CLOSED) {
            seenLapsed = true;
        }
        return !seenLapsed && !ended.get();
    }

    @Override
    public CompletableFuture<@Nullable Void> lost() {
        // A copy, so that a caller's timeout or cancellation is its own.
        return lost.copy();
    }

    @Override
    public void close() {
        if (ended.getAndSet(true)) {
            return;
        }
        lost.complete(null);
        if (caller.state() != ActionSubmitter.State.KILLED) {
            cancelPending();
            caller.sendBack(Action.Settle.of(Action.Settlement.RETURN, hold.target(), held.lease()));
        }
    }

    private void scheduleRenewal() {
        long wait = Math.max(0, hold.leaseNanos() / 3 - (caller.now() - renewedAt));
        await(caller.after(wait)).whenComplete((unused, failure) -> renew());
    }

    /** A timer that failed only makes this come early: the renewal then finds out why. */
    private void renew() {
        if (!isHeld() || caller.state() != ActionSubmitter.State.ACTIVE) {
            close();
            return;
        }
        long askedAt = caller.now();
        await(caller.submit(renewal(), timeLeft(), result -> result)).whenComplete((result, failure) -> {
            if (result == ActionResult.DONE && isHeld()) {
                renewedAt = askedAt;
                scheduleRenewal();
            } else {
                close();
            }
        });
    }

    private <T> CompletableFuture<T> await(CompletableFuture<T> next) {
        pending = next;
        if (ended.get()) {
            cancelPending();
        }
        return next;
    }

    private void cancelPending() {
        CompletableFuture<?> underWay = pending;
        if (underWay != null) {
            underWay.cancel(false);
        }
    }

    private Action.Settle renewal() {
        return Action.Settle.of(Action.Settlement.RENEW, hold.target(), held.lease());
    }

    private long timeLeft() {
        return Math.max(0, hold.leaseNanos() - hold.leaseNanos() / 10 - (caller.now() - renewedAt));
    }
}
