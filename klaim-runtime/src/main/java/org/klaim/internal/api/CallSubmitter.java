package org.klaim.internal.api;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.Space;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.Node;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.value.Loc;

/** Makes the calls of one Java process, or of code outside the net, and waits for their results. Thread-safe. */
public final class CallSubmitter {
    final NodeAccess station;
    final AgentProcess process;
    private volatile boolean toldOfDeath;

    /** Gives the caller to use once this one's station has closed; null if there is none. */
    private final @Nullable Supplier<CallSubmitter> renewal;

    /** Makes the calls on other nodes; null if this caller does. */
    private final @Nullable CallSubmitter abroad;

    private volatile @Nullable CallSubmitter successor;

    /** Ends a killed agent that swallowed the interrupt and went on. */
    static final class Killed extends Error {
        Killed() {
            super("this process has been killed", null, false, false);
        }
    }

    CallSubmitter(NodeAccess station, AgentProcess process) {
        this(station, process, null, null);
    }

    private CallSubmitter(
            NodeAccess station,
            AgentProcess process,
            @Nullable CallSubmitter abroad,
            @Nullable Supplier<CallSubmitter> renewal) {
        this.abroad = abroad;
        this.renewal = renewal;
        this.station = station;
        this.process = process;
    }

    /** A caller that acts as a process at the locality would, but outlives the crashes of its node. */
    public static CallSubmitter outside(NodeAccess station, Loc self) {
        return outside(station, self, null, null);
    }

    /**
     * As {@link #outside(NodeAccess, Loc)}, with others to stand in for it.
     *
     * @param abroad makes the calls on other nodes
     * @param renewal gives the caller for new calls once the station has closed
     */
    public static CallSubmitter outside(
            NodeAccess station, Loc self, @Nullable CallSubmitter abroad, @Nullable Supplier<CallSubmitter> renewal) {
        Node node = station.enter();
        try {
            return new CallSubmitter(station, node.outsider(self), abroad, renewal);
        } finally {
            station.leave(true);
        }
    }

    /** The space of the caller's own locality. */
    public Space space() {
        return new SpaceHandle(this, process.self());
    }

    /** Performs an action. {@link ActionResult#WITHDRAWN} means that the time is up. */
    ActionResult call(Action action, long timeout) throws InterruptedException {
        CallSubmitter next = standIn(action);
        if (next != null) {
            return next.call(action, timeout);
        }
        checkAlive();
        station.beforeBlocking();
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        Blocking call;
        Node node = station.enter();
        try {
            ActionResult result = action instanceof Action.Directed directed ? node.attempt(process, directed) : null;
            if (result != null) {
                return result;
            }
            call = new Blocking(process, action, timeout, station.gate());
            node.submit(call);
        } finally {
            station.leave(true);
        }
        return await(call);
    }

    private ActionResult await(Blocking call) throws InterruptedException {
        try {
            call.gate.await(Nanos.NEVER);
        } catch (InterruptedException interrupt) {
            withNode(node -> node.abandon(call));
            if (call.result == ActionResult.WITHDRAWN) {
                checkAlive();
                throw interrupt;
            }
            // The action got there first. To throw now would lose its result.
            Thread.currentThread().interrupt();
        }
        if (call.result == ActionResult.WITHDRAWN) {
            checkAlive();
        } else if (call.result instanceof ActionResult.Refused refused) {
            throw refusal(refused);
        }
        return call.result;
    }

    /**
     * Begins an action. Completing the future from outside withdraws it, and gives back whatever it took.
     *
     * @param timeout nanoseconds, after which the result is {@link ActionResult#WITHDRAWN}
     * @param reading turns any result but a refusal into the future's value
     */
    public <T extends @Nullable Object> CompletableFuture<T> submit(
            Action.Directed action, long timeout, Function<ActionResult, T> reading) {
        CallSubmitter next = standIn(action);
        if (next != null) {
            return next.submit(action, timeout, reading);
        }
        ActionResult result = null;
        Node node = station.enter();
        try {
            result = node.attempt(process, action);
            if (result == null) {
                CallFuture<T> future = new CallFuture<>(this, action, timeout, reading);
                future.submit(node);
                return future;
            }
        } finally {
            station.leave(result != null);
        }
        CompletableFuture<T> done = new EngineAwareFuture<>(station);
        done.complete(reading.apply(result));
        return done;
    }

    /** Returns whatever a result took, when it turns out that nobody will get it. */
    public void giveBack(Action action, ActionResult result) {
        CallSubmitter next = standIn(action);
        if (next != null) {
            next.giveBack(action, result);
        } else {
            withNode(node -> node.giveBack(action, result));
        }
    }

    private @Nullable CallSubmitter standIn(Action action) {
        if (abroad != null
                && action instanceof Action.Directed directed
                && directed.target().node() != process.self().node()) {
            return abroad;
        }
        return renewal != null && station.isClosed() ? successor(renewal) : null;
    }

    /** Under no monitor, which before Java 24 would pin a carrier while it waits for a node. A second one is harmless. */
    private @Nullable CallSubmitter successor(Supplier<CallSubmitter> renew) {
        CallSubmitter next = successor;
        if (next == null || next.station.isClosed()) {
            next = renew.get();
            successor = next;
        }
        return next.station.isClosed() ? null : next;
    }

    void withNode(Consumer<Node> use) {
        Node node = station.enter();
        try {
            use.accept(node);
        } finally {
            station.leave(true);
        }
    }

    RuntimeException refusal(ActionResult.Refused refused) {
        return station.isClosed()
                ? new IllegalStateException(refused.reason())
                : new IllegalArgumentException(refused.reason());
    }

    private void checkAlive() throws InterruptedException {
        if (process.isKilled()) {
            if (toldOfDeath) {
                throw new Killed();
            }
            toldOfDeath = true;
            throw new InterruptedException("this process has been killed");
        }
    }

    private static final class Blocking extends Call {
        final NodeAccess.Gate gate;

        /** Written before the gate opens, and read after it has or under the node's lock. */
        ActionResult result = ActionResult.WITHDRAWN;

        Blocking(AgentProcess process, Action action, long timeout, NodeAccess.Gate gate) {
            super(process, action, timeout);
            this.gate = gate;
        }

        @Override
        protected void completed(ActionResult outcome) {
            result = outcome;
            gate.open();
        }
    }
}
