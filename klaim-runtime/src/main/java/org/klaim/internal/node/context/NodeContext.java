package org.klaim.internal.node.context;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.value.Loc;

/** The state that all parts of one node share: its identity, its view of the fabric, its timers and its counters. */
public final class NodeContext {
    /** Leaves each epoch 2^40 numbers of its own, so that ages from different lives never meet. */
    private static final int EPOCH_SHIFT = 40;

    public final NetSpec net;
    public final NodeSpec spec;
    public final Endpoint endpoint;
    public final Fabric fabric;
    public final NodeEnvironment environment;
    public final Timers timers = new Timers();
    public final SendClock clock = new SendClock();

    /** The state of the fabric that this node has dealt with, which may be a moment behind the fabric's. */
    public FabricSnapshot snapshot;

    public NodeStatus status;

    /** As of the time that the clock has delivered. */
    public Attributes attributes;

    /** Whether the node has stopped for good, and only winds up. */
    public boolean stopped;

    /** Whether the messages being delivered have waited out a pause. */
    public boolean backlogged;

    public long actions;
    public long remoteActions;
    public long waits;
    public long sent;
    public long received;

    private long lastNumber;
    private int proposals;

    public NodeContext(NetSpec net, Endpoint endpoint, Fabric fabric, NodeEnvironment environment) {
        this.net = net;
        this.endpoint = endpoint;
        this.fabric = fabric;
        this.environment = environment;
        spec = net.nodes().get(endpoint.node());

        attributes = spec.attributes();
        snapshot = fabric.snapshot();
        status = snapshot.of(spec.loc());
        lastNumber = (long) endpoint.epoch() << EPOCH_SHIFT;
    }

    /** A number greater than all before it, for a call, a tuple's age or a process. */
    public long nextNumber() {
        return ++lastNumber;
    }

    public long lastNumber() {
        return lastNumber;
    }

    public Timers.Timer after(long nanos, Runnable task) {
        return timers.set(Nanos.after(environment.now(), nanos), task);
    }

    /** Whether this node's own spaces hold the locality. */
    public boolean holds(Loc loc) {
        return loc.node() == endpoint.node() && !endpoint.isGuest();
    }

    /** Why an action by a process at {@code from} must wait for now; null if it need not. */
    public BlockedProcess.@Nullable Why obstacle(Loc from, Action.Directed action) {
        if (status.up() && !status.paused() && action.target().equals(from) && from.node() == endpoint.node()) {
            return null;
        }
        if (!action.needsReach()) {
            return absence(action.target());
        }
        return status.paused() ? BlockedProcess.Why.PAUSED : fabric.obstacle(snapshot, from, action.target());
    }

    /** What stops even a message that needs no reach: that no host has the node. */
    public BlockedProcess.@Nullable Why absence(Loc target) {
        return snapshot.of(target).owner() == null ? BlockedProcess.Why.NODE_DOWN : null;
    }

    public void propose(FabricChange change, Consumer<Boolean> applied) {
        proposals++;
        environment.propose(change, result -> {
            proposals--;
            applied.accept(result);
        });
    }

    public boolean hasProposals() {
        return proposals > 0;
    }

    /** Whether the node is up and not paused. */
    public boolean isActive() {
        return status.up() && !status.paused();
    }
}
