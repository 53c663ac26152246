package org.klaim.internal.node.context;

import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;

/** The deadlines of sleeps, timeouts, leases and offers. A cancelled one leaves nothing behind. */
public final class Timers {
    /** Timers that fall due together fire in the order in which they were set. */
    public record Timer(long deadline, long order, Runnable task) implements Comparable<Timer> {
        @Override
        public int compareTo(Timer other) {
            return deadline != other.deadline
                    ? Long.compare(deadline, other.deadline)
                    : Long.compare(order, other.order);
        }
    }

    private final NavigableSet<Timer> pending = new TreeSet<>();
    private long set;

    Timer set(long deadline, Runnable task) {
        Timer timer = new Timer(deadline, set++, task);
        pending.add(timer);
        return timer;
    }

    public void cancel(@Nullable Timer timer) {
        if (timer != null) {
            pending.remove(timer);
        }
    }

    public boolean isEmpty() {
        return pending.isEmpty();
    }

    public long deadline() {
        return pending.isEmpty() ? Nanos.NEVER : pending.first().deadline();
    }

    public void fire(long now) {
        while (!pending.isEmpty() && pending.first().deadline() <= now) {
            pending.removeFirst().task().run();
        }
    }
}
