package org.klaim.internal.fabric;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.NetSpec;

/**
 * Puts each send into the {@link Inbox}es of this host that it may concern. Thread-safe.
 *
 * <p>A node judges a predicate itself, once it has delivered all earlier messages, since those may change its attributes.
 * But a predicate that demands {@code their.a == v}, of an attribute that no message changes, goes only to the nodes that
 * an index gives. The index of an attribute is built when it is first needed.
 */
public final class MessageRouter {
    private final NetSpec net;
    private final Fabric fabric;
    private final SendOrder order;
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<Integer, Inbox> inboxes = new LinkedHashMap<>();

    /** Those of replicated nodes that are still reading their attributes. */
    private final Set<Inbox> unstarted = new LinkedHashSet<>();

    private final Map<String, Map<Object, Set<Inbox>>> indexes = new LinkedHashMap<>();

    /** Those whose nodes wait for the order to move on. */
    private final Set<Inbox> waiting = new LinkedHashSet<>();

    MessageRouter(NetSpec net, Fabric fabric, SendOrder order) {
        this.net = net;
        this.fabric = fabric;
        this.order = order;
    }

    /** The inbox of a node that lives on this host, which collects messages from the first time that it is asked for. That of a guest stays empty. */
    public Inbox inbox(Endpoint owner) {
        if (owner.isGuest()) {
            return new Inbox(owner, order.count());
        }
        lock.lock();
        try {
            Inbox inbox = inboxes.get(owner.node());
            if (inbox == null || !inbox.owner.equals(owner)) {
                if (inbox != null) {
                    close(inbox);
                }
                inbox = new Inbox(owner, order.count());
                inboxes.put(owner.node(), inbox);
                unstarted.add(inbox);
            }
            return inbox;
        } finally {
            lock.unlock();
        }
    }

    /** Tells the router a node's public attributes. */
    public void describe(Inbox inbox, Attributes visible) {
        lock.lock();
        try {
            if (inbox.equals(inboxes.get(inbox.owner.node()))) {
                unindex(inbox);
                inbox.visible = visible;
                indexes.forEach((name, index) -> index(inbox, name, index));
            }
        } finally {
            lock.unlock();
        }
    }

    /** As {@link #describe}, for a change at a given time. It fails if a later send has been routed by the old value. */
    public boolean tryDescribe(Inbox inbox, Attributes visible, long time) {
        lock.lock();
        try {
            Attributes old = inbox.visible;
            if (old != null
                    && order.count() > time
                    && indexes.keySet().stream().anyMatch(name -> !Objects.equals(old.get(name), visible.get(name)))) {
                return false;
            }
            describe(inbox, visible);
            return true;
        } finally {
            lock.unlock();
        }
    }

    /** Wakes the inbox's node at the next change of the order. The node must look once more after asking. */
    public void wakeOnChange(Inbox inbox) {
        lock.lock();
        try {
            waiting.add(inbox);
        } finally {
            lock.unlock();
        }
    }

    void send(FabricChange.Send send) {
        Broadcast message = send.message();
        List<Inbox> reached = new ArrayList<>();
        lock.lock();
        try {
            boolean hasPlace = order.admit(send, fabric.snapshot().of(message.from()));
            long time = order.count() + (hasPlace ? 1 : 0);
            Inbox own = inboxes.get(message.from().node());
            if (own != null) {
                own.add(new Inbox.Decided(time, send.number(), hasPlace));
                reached.add(own);
            }
            if (hasPlace) {
                route(message, time, reached);
                order.place(message.from());
            }
        } finally {
            lock.unlock();
        }
        reached.forEach(Inbox::wake);
    }

    private void route(Broadcast message, long time, List<Inbox> reached) {
        if (inboxes.isEmpty()) {
            return;
        }
        Inbox.Arrived entry = new Inbox.Arrived(time, message, message.weight());
        FabricSnapshot now = fabric.snapshot();
        for (Inbox inbox : candidates(message)) {
            int node = inbox.owner.node();
            if (node != message.from().node()
                    && fabric.obstacle(now, message.from(), net.localities().get(node)) == null) {
                inbox.add(entry);
                reached.add(inbox);
            }
        }
    }

    private Collection<Inbox> candidates(Broadcast message) {
        AttributeExpr.Equality equality = message.to().equality(net, message.bound());
        if (equality == null || net.library().attributeUsage().isAssignedByMessage(equality.name())) {
            return inboxes.values();
        }
        Set<Inbox> found =
                indexes.computeIfAbsent(equality.name(), this::buildIndex).getOrDefault(equality.value(), Set.of());
        return unstarted.isEmpty()
                ? found
                : Stream.concat(found.stream(), unstarted.stream()).toList();
    }

    private Map<Object, Set<Inbox>> buildIndex(String name) {
        Map<Object, Set<Inbox>> index = new HashMap<>();
        inboxes.values().forEach(inbox -> index(inbox, name, index));
        return index;
    }

    /** Closes the inboxes of nodes that have left this host. */
    void placementChanged() {
        lock.lock();
        try {
            List.copyOf(inboxes.values()).stream()
                    .filter(inbox -> !fabric.snapshot().isLive(inbox.owner))
                    .forEach(this::close);
        } finally {
            lock.unlock();
        }
    }

    /** Follows a snapshot of the order, and tells the nodes if it has skipped any sends. */
    void restore(SendOrder.State state) {
        placementChanged();
        lock.lock();
        try {
            if (state.count() > order.count()) {
                inboxes.values().forEach(inbox -> inbox.add(new Inbox.Gap(state.count())));
                waiting.addAll(inboxes.values());
            }
            order.restore(state);
        } finally {
            lock.unlock();
        }
    }

    void wakeWaiting() {
        List<Inbox> woken;
        lock.lock();
        try {
            woken = List.copyOf(waiting);
            waiting.clear();
        } finally {
            lock.unlock();
        }
        woken.forEach(Inbox::wake);
    }

    private void close(Inbox inbox) {
        unindex(inbox);
        inboxes.remove(inbox.owner.node());
    }

    private static void index(Inbox inbox, String name, Map<Object, Set<Inbox>> index) {
        Object value = inbox.visible == null ? null : inbox.visible.get(name);
        if (value != null) {
            index.computeIfAbsent(value, unused -> new LinkedHashSet<>(2)).add(inbox);
        }
    }

    private void unindex(Inbox inbox) {
        unstarted.remove(inbox);
        indexes.forEach((name, index) -> {
            Object value = inbox.visible == null ? null : inbox.visible.get(name);
            Set<Inbox> alike = value == null ? null : index.get(value);
            if (alike != null && alike.remove(inbox) && alike.isEmpty()) {
                index.remove(value);
            }
        });
    }
}
