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
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.Node;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.value.Loc;
import org.klaim.sim.State;

/** Makes the calls of one Java process, or of code outside the net, and waits for their results. Thread-safe. */
public final class CallSubmitter implements ActionSubmitter {
    final NodeAccess access;
    final AgentProcess process;
    private final AdaptiveSpin spin = new AdaptiveSpin();
    private volatile boolean toldOfDeath;
    private volatile boolean ended;

    /** Gives the caller to use once this one's node has closed; null if there is none. */
    private final @Nullable Supplier<CallSubmitter> renewal;

    /** Makes the calls on other nodes; null if this caller does. */
    private final @Nullable CallSubmitter remoteCaller;

    private volatile @Nullable CallSubmitter successor;

    /** Ends a killed agent that swallowed the interrupt and went on. */
    static final class Killed extends Error {
        Killed() {
            super("this process has been killed", null, false, false);
        }
    }

    CallSubmitter(NodeAccess access, AgentProcess process) {
        this(access, process, null, null);
    }

    private CallSubmitter(
            NodeAccess access,
            AgentProcess process,
            @Nullable CallSubmitter remoteCaller,
            @Nullable Supplier<CallSubmitter> renewal) {
        this.remoteCaller = remoteCaller;
        this.renewal = renewal;
        this.access = access;
        this.process = process;
    }

    /** A caller that acts as a process at the locality would, but outlives the crashes of its node. */
    public static CallSubmitter outside(NodeAccess access, Loc self) {
        return outside(access, self, null, null);
    }

    /**
     * As {@link #outside(NodeAccess, Loc)}, with others to stand in for it.
     *
     * @param remoteCaller makes the calls on other nodes
     * @param renewal gives the caller for new calls once the node has closed
     */
    public static CallSubmitter outside(
            NodeAccess access,
            Loc self,
            @Nullable CallSubmitter remoteCaller,
            @Nullable Supplier<CallSubmitter> renewal) {
        Node node = access.enter();
        try {
            return new CallSubmitter(access, node.outsider(self), remoteCaller, renewal);
        } finally {
            access.leave(true);
        }
    }

    /** The space of the caller's own locality, for code in this JVM. */
    public Space space() {
        markOwnsLeases();
        return new SpaceHandle(this, process.self());
    }

    private void markOwnsLeases() {
        process.markOwnsLeases();
        if (remoteCaller != null) {
            remoteCaller.markOwnsLeases();
        }
    }

    @Override
    public NetSpec net() {
        return access.net();
    }

    @Override
    public Loc self() {
        return process.self();
    }

    @Override
    public State state() {
        if (access.isClosed() && current().access.isClosed()) {
            return State.CLOSED;
        }
        if (process.isKilled()) {
            return State.KILLED;
        }
        return ended ? State.ENDED : State.ACTIVE;
    }

    /** Its agent has returned or thrown. */
    void end() {
        ended = true;
    }

    @Override
    public long now() {
        return access.now();
    }

    @Override
    public ActionResult call(Action action, long timeout) throws InterruptedException {
        return call(action, timeout, false);
    }

    @Override
    public ActionResult callOrWithdraw(Action.Directed action, long timeout) throws InterruptedException {
        return call(action, timeout, true);
    }

    private ActionResult call(Action action, long timeout, boolean needsOutcome) throws InterruptedException {
        CallSubmitter next = standIn(action);
        if (next != null) {
            return next.call(action, timeout, needsOutcome);
        }
        checkAlive();
        access.beforeBlocking();
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (spin.isOn()
                && action instanceof Action.Directed directed
                && directed.target().node() == process.self().node()) {
            ActionResult result = spin.attempt(access, process, directed);
            if (result != null) {
                return result;
            }
        }
        Blocking call;
        Node node = access.enter();
        try {
            ActionResult result = action instanceof Action.Directed directed ? node.attempt(process, directed) : null;
            if (result != null) {
                return result;
            }
            call = new Blocking(process, action, timeout, needsOutcome, access.gate());
            node.submit(call);
        } finally {
            access.leave(true);
        }
        spin.waited(action);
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

    @Override
    public <T extends @Nullable Object> CompletableFuture<T> submit(
            Action action, long timeout, Function<ActionResult, T> reading) {
        return submit(action, timeout, false, reading);
    }

    /** As {@link #callOrWithdraw}, without blocking. Past the timeout the future waits for the node to confirm. */
    public CompletableFuture<ActionResult> submitOrWithdraw(Action.Directed action, long timeout) {
        return submit(action, timeout, true, result -> result);
    }

    private <T extends @Nullable Object> CompletableFuture<T> submit(
            Action action, long timeout, boolean needsOutcome, Function<ActionResult, T> reading) {
        CallSubmitter next = standIn(action);
        if (next != null) {
            return next.submit(action, timeout, needsOutcome, reading);
        }
        ActionResult result = null;
        Node node = access.enter();
        try {
            result = action instanceof Action.Directed directed ? node.attempt(process, directed) : null;
            if (result == null) {
                CallFuture<T> future = new CallFuture<>(this, action, timeout, needsOutcome, reading);
                future.submit(node);
                return future;
            }
        } finally {
            access.leave(result != null);
        }
        CompletableFuture<T> done = new EngineAwareFuture<>(access);
        done.complete(reading.apply(result));
        return done;
    }

    @Override
    public void sendBack(Action.Directed action) {
        CallSubmitter next = standIn(action);
        if (next != null) {
            next.sendBack(action);
        } else {
            withNode(node -> node.sendBack(action));
        }
    }

    @Override
    public CompletableFuture<?> after(long nanos) {
        CallSubmitter caller = remoteCaller != null ? remoteCaller.current() : current();
        CallFuture<ActionResult> future =
                new CallFuture<>(caller, new Action.Sleep(nanos), Nanos.NEVER, false, result -> result);
        caller.withNode(future::submit);
        return future;
    }

    @Override
    public <T extends @Nullable Object> CompletableFuture<T> newFuture() {
        return new EngineAwareFuture<>(access);
    }

    /** This caller, or its successor once its node has closed. */
    private CallSubmitter current() {
        CallSubmitter next = renewal != null && access.isClosed() ? successor(renewal) : null;
        return next != null ? next : this;
    }

    private @Nullable CallSubmitter standIn(Action action) {
        if (remoteCaller != null
                && action instanceof Action.Directed directed
                && directed.target().node() != process.self().node()) {
            return remoteCaller;
        }
        return renewal != null && access.isClosed() ? successor(renewal) : null;
    }

    /** Under no monitor, which before Java 24 would pin a carrier while it waits for a node. A second one is harmless. */
    private @Nullable CallSubmitter successor(Supplier<CallSubmitter> renew) {
        CallSubmitter next = successor;
        if (next == null || next.access.isClosed()) {
            next = renew.get();
            if (process.ownsLeases()) {
                next.markOwnsLeases();
            }
            successor = next;
        }
        return next.access.isClosed() ? null : next;
    }

    void withNode(Consumer<Node> use) {
        Node node = access.enter();
        try {
            use.accept(node);
        } finally {
            access.leave(true);
        }
    }

    RuntimeException refusal(ActionResult.Refused refused) {
        return access.isClosed()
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
        private final boolean needsOutcome;

        /** Written before the gate opens, and read after it has or under the node's lock. */
        ActionResult result = ActionResult.WITHDRAWN;

        Blocking(AgentProcess process, Action action, long timeout, boolean needsOutcome, NodeAccess.Gate gate) {
            super(process, action, timeout);
            this.needsOutcome = needsOutcome;
            this.gate = gate;
        }

        @Override
        protected boolean needsOutcome() {
            return needsOutcome;
        }

        @Override
        protected void completed(ActionResult outcome) {
            result = outcome;
            gate.open();
        }
    }
}
