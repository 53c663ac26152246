package org.klaim.net.internal.live.threads;

import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import org.klaim.internal.model.Nanos;

/**
 * A reentrant lock whose state is the id of its holder.
 *
 * <p>{@code ReentrantLock} stores a reference to the thread instead, for which the default collector adds a memory fence
 * to every local action.
 */
public final class NodeLock extends AbstractQueuedLongSynchronizer {
    private static final long PATIENCE = 5 * Nanos.MILLISECOND;

    private int reentries;

    public void lock() {
        long self = Thread.currentThread().threadId();
        if (compareAndSetState(0, self)) {
            return;
        }
        if (getState() == self) {
            reentries++;
        } else if (Thread.currentThread().isVirtual()) {
            acquire(self);
        } else {
            acquireOrOvertake(self);
        }
    }

    /** Takes the lock if it is free. */
    public boolean tryLock() {
        return tryAcquire(Thread.currentThread().threadId());
    }

    /** The first in the queue may be a virtual thread that finds no carrier, and an event loop must not wait for that. */
    private void acquireOrOvertake(long self) {
        boolean interrupted = false;
        for (boolean held = false; !held; ) {
            try {
                held = tryAcquireNanos(self, PATIENCE);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    public void unlock() {
        if (reentries > 0) {
            reentries--;
        } else {
            release(0);
        }
    }

    @Override
    protected boolean tryAcquire(long self) {
        return getState() == 0 && compareAndSetState(0, self);
    }

    @Override
    protected boolean tryRelease(long unused) {
        setState(0);
        return true;
    }
}
