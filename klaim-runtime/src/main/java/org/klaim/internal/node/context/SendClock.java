package org.klaim.internal.node.context;

import java.util.PriorityQueue;

/**
 * A node's logical clock, which counts the {@code send}s of the whole net in their one order.
 *
 * <p>Every step has a time: the number of sends before it. Requests and replies carry it, as in Lamport's clocks, so no
 * step has an earlier time than its causes. A node may deliver messages late, and times tell who was waiting for each.
 * In a net that never sends, all times are 0.
 */
public final class SendClock {
    private record Task(long time, long order, Runnable work) implements Comparable<Task> {
        @Override
        public int compareTo(Task other) {
            return time != other.time ? Long.compare(time, other.time) : Long.compare(order, other.order);
        }
    }

    private final PriorityQueue<Task> tasks = new PriorityQueue<>(1);
    private long now;
    private long delivered;
    private long tasksAdded;

    /** The latest send that this node has heard of, which is the time of a step on its tuples. */
    public long now() {
        return now;
    }

    /** The node has dealt with all sends up to this one, and its attributes are those of that time. */
    public long delivered() {
        return delivered;
    }

    public boolean isCurrent() {
        return delivered == now;
    }

    public void heard(long time) {
        now = Math.max(now, time);
    }

    public void deliveredUpTo(long time) {
        delivered = Math.max(delivered, time);
        heard(time);
    }

    /** Has a task run once the sends up to a time are delivered, and before any later one is. */
    public void whenDelivered(long time, Runnable task) {
        tasks.add(new Task(time, tasksAdded++, task));
    }

    /** Runs the tasks whose time has come, and says whether there were any. */
    public boolean runDue() {
        boolean ran = false;
        for (; !tasks.isEmpty() && tasks.element().time() <= delivered; ran = true) {
            tasks.remove().work().run();
        }
        return ran;
    }
}
