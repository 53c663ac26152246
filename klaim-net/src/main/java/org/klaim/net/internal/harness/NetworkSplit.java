package org.klaim.net.internal.harness;

import java.net.InetAddress;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** The directions between addresses in which nothing passes. Thread-safe. */
public final class NetworkSplit {
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Set<Direction> cuts = new HashSet<>();

    /** From one address to another. */
    public record Direction(InetAddress from, InetAddress to) {}

    public void add(Collection<Direction> more) {
        change(() -> cuts.addAll(more));
    }

    public void replace(Collection<Direction> all) {
        change(() -> {
            cuts.clear();
            cuts.addAll(all);
        });
    }

    /** Waits until a direction is open. */
    void awaitWay(InetAddress from, InetAddress to) throws InterruptedException {
        lock.lock();
        try {
            while (cuts.contains(new Direction(from, to))) {
                changed.await();
            }
        } finally {
            lock.unlock();
        }
    }

    private void change(Runnable change) {
        lock.lock();
        try {
            change.run();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
