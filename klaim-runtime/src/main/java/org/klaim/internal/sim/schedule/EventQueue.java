package org.klaim.internal.sim.schedule;

import static java.util.Objects.requireNonNull;

import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;

/** The virtual clock and the queue of future events. Events of the same time happen in the order in which they were added. */
public final class EventQueue {
    private final PriorityQueue<Event> events = new PriorityQueue<>();

    /** An event before all in the heap. Most are the next turn of the node that has just moved, and never enter it. */
    private @Nullable Event front;

    private long now;
    private long set;
    private int awaited;

    /** Something that is to happen. */
    public final class Event implements Comparable<Event> {
        private final long at;
        private final long order = set++;
        private final boolean isAwaited;
        private @Nullable Runnable task;

        private Event(long at, boolean isAwaited, Runnable task) {
            this.at = Math.max(now, at);
            this.isAwaited = isAwaited;
            this.task = task;
            awaited += isAwaited ? 1 : 0;
        }

        /** Does nothing once it has happened. */
        public void cancel() {
            awaited -= isAwaited && task != null ? 1 : 0;
            task = null;
        }

        @Override
        public int compareTo(Event other) {
            return at != other.at ? Long.compare(at, other.at) : Long.compare(order, other.order);
        }
    }

    public long now() {
        return now;
    }

    /** Sets an event without which the net may be quiescent, such as the arrival of an acknowledgement. */
    public Event at(long time, Runnable task) {
        return add(new Event(time, false, task));
    }

    /** Sets an event before which the net is not quiescent. */
    public Event await(long delay, Runnable task) {
        return add(new Event(Nanos.after(now, delay), true, task));
    }

    public boolean awaitsNothing() {
        return awaited == 0;
    }

    /** The time of the next event, or {@link Nanos#NEVER}. */
    public long next() {
        if (front != null && front.task != null) {
            return front.at;
        }
        front = null;
        Event first = events.peek();
        while (first != null && first.task == null) {
            events.remove();
            first = events.peek();
        }
        return first == null ? Nanos.NEVER : first.at;
    }

    /** Lets the event that {@link #next} found happen. */
    public void proceed() {
        Event event = front != null ? front : events.remove();
        front = null;
        Runnable task = requireNonNull(event.task);
        now = event.at;
        event.cancel();
        task.run();
    }

    /** Moves on to a time before the next event. */
    public void skipTo(long time) {
        now = time;
    }

    private Event add(Event event) {
        Event first = front != null ? front : events.peek();
        if (first != null && first.at <= event.at) {
            events.add(event);
            return event;
        }
        if (front != null) {
            events.add(front);
        }
        front = event;
        return event;
    }
}
