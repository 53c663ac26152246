package org.klaim.internal.fabric;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Broadcast;

/**
 * What the {@link SendOrder} has for one life of one node, in that order. The fabric adds to it, and only the node takes
 * from it.
 */
public final class Inbox {
    /** One thing for the node to deal with. */
    public sealed interface Entry {
        /** The time on the node's clock once it has. */
        long time();
    }

    /** Another node has sent a message, and had reach to this one. */
    public record Arrived(long time, Broadcast message, long bytes) implements Entry {}

    /** One of the node's own sends has its place, or was refused. */
    public record Decided(long time, long number, boolean hasPlace) implements Entry {}

    /** The host has caught up from a snapshot, which does not hold the messages up to this time. */
    public record Gap(long time) implements Entry {}

    final Endpoint owner;

    /** The node's public attributes, guarded by the {@link MessageRouter}; null until it has started. */
    @Nullable
    Attributes visible;

    private final long openedAt;
    private final Queue<Entry> entries = new ConcurrentLinkedQueue<>();
    private final AtomicLong bytes = new AtomicLong();
    private volatile long lastDecided;
    private volatile Runnable wake = () -> {};

    Inbox(Endpoint owner, long openedAt) {
        this.owner = owner;
        this.openedAt = openedAt;
    }

    /** The time before its first entry. */
    public long openedAt() {
        return openedAt;
    }

    /** Says how to tell the node that there is something new. It must not block. */
    public void onChange(Runnable wake) {
        this.wake = wake;
    }

    public @Nullable Entry peek() {
        return entries.peek();
    }

    public void removeFirst() {
        if (entries.remove() instanceof Arrived arrived) {
            bytes.addAndGet(-arrived.bytes());
        }
    }

    /** The size of the messages that wait here. */
    public long bytes() {
        return bytes.get();
    }

    /** The number of the node's latest send that has had an entry. */
    public long lastDecided() {
        return lastDecided;
    }

    void add(Entry entry) {
        if (entry instanceof Arrived arrived) {
            bytes.addAndGet(arrived.bytes());
        } else if (entry instanceof Decided decided) {
            lastDecided = decided.number();
        }
        entries.add(entry);
    }

    void wake() {
        wake.run();
    }
}
