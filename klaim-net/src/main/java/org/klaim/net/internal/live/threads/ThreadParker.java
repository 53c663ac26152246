package org.klaim.net.internal.live.threads;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.NodeAccess;
import org.klaim.internal.model.Nanos;

/**
 * Parks one thread until it is opened.
 *
 * <p>An agent counts as moving from the moment that its gate opens, not from when its thread gets to run. Otherwise the
 * net would look quiescent in between.
 */
final class ThreadParker implements NodeAccess.Gate {
    private enum State {
        SHUT,
        /** Shut, with an agent behind it that no longer counts as moving. */
        HOLDING,
        OPEN
    }

    private final Thread thread = Thread.currentThread();
    private final AtomicReference<State> state = new AtomicReference<>(State.SHUT);
    private final @Nullable AtomicInteger moving;

    /** @param moving the count of moving agents, if this thread is one of them */
    ThreadParker(@Nullable AtomicInteger moving) {
        this.moving = moving;
    }

    @Override
    public void open() {
        if (state.getAndSet(State.OPEN) == State.HOLDING && moving != null) {
            moving.incrementAndGet();
        }
        if (!thread.equals(Thread.currentThread())) {
            LockSupport.unpark(thread);
        }
    }

    @Override
    public boolean await(long nanos) throws InterruptedException {
        if (nanos != Nanos.NEVER) {
            return awaitAtMost(nanos);
        }
        if (moving != null && state.compareAndSet(State.SHUT, State.HOLDING)) {
            moving.decrementAndGet();
        }
        while (state.get() != State.OPEN) {
            if (Thread.interrupted()) {
                if (moving != null && state.compareAndSet(State.HOLDING, State.SHUT)) {
                    moving.incrementAndGet();
                }
                throw new InterruptedException();
            }
            LockSupport.park(this);
        }
        return true;
    }

    /** A thread with a timeout ahead of it still counts as moving. */
    private boolean awaitAtMost(long nanos) throws InterruptedException {
        long start = System.nanoTime();
        for (long left = nanos; state.get() != State.OPEN; left = nanos - (System.nanoTime() - start)) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            if (left <= 0) {
                return false;
            }
            LockSupport.parkNanos(this, left);
        }
        return true;
    }
}
