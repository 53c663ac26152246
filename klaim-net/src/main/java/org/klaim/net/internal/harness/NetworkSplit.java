package org.klaim.net.internal.harness;

import java.net.InetAddress;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** Which addresses are cut off from the rest. Thread-safe. */
public final class NetworkSplit {
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private volatile Set<InetAddress> side = Set.of();

    public void set(Set<InetAddress> cutOff) {
        lock.lock();
        try {
            side = Set.copyOf(cutOff);
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }

    /** Waits until nothing lies between two addresses. */
    void awaitWay(InetAddress a, InetAddress b) throws InterruptedException {
        lock.lock();
        try {
            while (side.contains(a) != side.contains(b)) {
                changed.await();
            }
        } finally {
            lock.unlock();
        }
    }
}
