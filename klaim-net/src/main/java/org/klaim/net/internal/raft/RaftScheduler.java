package org.klaim.net.internal.raft;

import io.microraft.executor.RaftNodeExecutor;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;

/**
 * MicroRaft's executor, clock and timers, on the caller's thread and by the caller's time.
 *
 * <p>MicroRaft counts in whole seconds, so its timers run five times as fast here. Its clock, which it reads only to time
 * out a leader or a quorum, stands still until {@link #timeOut}: the host's own failure detector decides on that.
 */
final class RaftScheduler extends Clock implements RaftNodeExecutor {
    private static final int SPEED_UP = 5;
    private static final long PAST_ANY_TIMEOUT_MILLIS = 60_000;

    private record Timer(long due, long order, Runnable task) {}

    private final RandomGenerator random;
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final Queue<Timer> timers =
            new PriorityQueue<>(Comparator.comparingLong(Timer::due).thenComparingLong(Timer::order));
    private long now;
    private long scheduled;
    private long millis = PAST_ANY_TIMEOUT_MILLIS;

    RaftScheduler(RandomGenerator random, long now) {
        this.random = random;
        this.now = now;
    }

    long now() {
        return now;
    }

    void advanceTo(long nanos) {
        now = nanos;
        while (!timers.isEmpty() && timers.element().due() <= now) {
            tasks.add(timers.remove().task());
        }
    }

    void runTimersEarly() {
        while (!timers.isEmpty()) {
            tasks.add(timers.remove().task());
        }
    }

    void timeOut() {
        millis += PAST_ANY_TIMEOUT_MILLIS;
    }

    void runTasks() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
    }

    @Override
    public void submit(Runnable task) {
        tasks.add(task);
    }

    /** The spread keeps candidates from splitting the vote again and again. */
    @Override
    public void schedule(Runnable task, long delay, TimeUnit unit) {
        long nanos = (long) (unit.toNanos(delay) * random.nextDouble(0.5, 1.5) / SPEED_UP);
        timers.add(new Timer(now + nanos, scheduled++, task));
    }

    @Override
    public long millis() {
        return millis;
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(millis);
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return this;
    }
}
