package org.klaim.internal.node;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.LocalAgent;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleState;
import org.klaim.internal.node.attributes.MessageDelivery;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.CallHandler;
import org.klaim.internal.node.calling.ExternalAttributeAction;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.node.calling.OutgoingCalls;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.node.process.ProcessTable;
import org.klaim.internal.node.process.UndecidedProcesses;
import org.klaim.internal.node.serving.ActionExecutor;
import org.klaim.internal.node.serving.PendingAction;
import org.klaim.internal.node.serving.RemoteRequest;
import org.klaim.internal.node.serving.RemoteRequests;
import org.klaim.internal.node.tuples.TupleGauges;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.transport.Message;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.transport.Transport;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * One declared node, with the localities made there, as a state machine without I/O.
 *
 * <p>A driver gives it inputs, one at a time: packets, ticks, faults, calls of Java code, and turns for its {@code
 * .klaim} processes. After one input or several, it calls {@link #flush}, and then looks at {@link #ready} and {@link
 * #deadline} for what to do next. Not thread-safe.
 *
 * <p>The {@link ProcessTable} runs processes, {@link OutgoingCalls} takes their actions to the right node, {@link
 * RemoteRequests} receives those of other nodes, and the {@link ActionExecutor} performs both on the spaces.
 */
public final class Node {
    private final NodeContext context;
    private final NodeDriver driver;
    private final NodeObserver observer;
    private final Transport transport;
    private final Journal journal;
    private final ActionExecutor executor;
    private final TupleGauges gauges;
    private final RemoteRequests remoteRequests;
    private final OutgoingCalls calls;
    private final ProcessTable processes;
    private final NodeLifecycle lifecycle;

    private final MessageDelivery delivery;
    private final BooleanSupplier deliver;

    private ActionResult.@Nullable Refused stopped;
    private boolean flushIsNeedless;

    /** A node for an endpoint that the fabric has placed, or for a guest. */
    public Node(NetSpec net, Endpoint endpoint, Fabric fabric, NodeDriver driver) {
        this.driver = driver;
        observer = driver.observer();
        Wiring wiring = new Wiring();
        context = new NodeContext(net, endpoint, fabric, driver);
        transport = new Transport(endpoint, net.limits().bytesInFlight(), wiring);
        journal = new Journal(context);
        executor = new ActionExecutor(context, journal, observer, wiring);
        gauges = new TupleGauges(context, executor.spaces);
        remoteRequests = new RemoteRequests(context, transport, journal, executor);
        calls = new OutgoingCalls(context, transport, executor, observer, this::handlerOf);
        processes = new ProcessTable(context, calls, driver, observer);
        delivery = new MessageDelivery(
                context, journal, calls, new UndecidedProcesses(context, processes, calls), observer);
        deliver = () -> delivery.isInUse() && delivery.proceed();
        lifecycle = new NodeLifecycle(context, executor, remoteRequests, processes, delivery.attributes, observer);
    }

    public Endpoint endpoint() {
        return context.endpoint;
    }

    /**
     * Brings the node up with its declared processes. A guest is never started.
     *
     * @param replica what an earlier life left behind; null to begin with the declared tuples
     */
    public void start(@Nullable ReplicaState replica) {
        lifecycle.begin(replica);
        transport.setPaused(context.status.paused());
    }

    /** Kills every process and refuses every call, now and later. Tuples still go back, while the driver goes on. */
    public void stop(String reason) {
        stopped = new ActionResult.Refused(reason);
        context.stopped = true;
        processes.killAll();
        processes.dismissOutsiders(stopped);
    }

    /** Gives back the claims and holds of the callers in this JVM, at the cost of no attempt. They must have been stopped. */
    public void returnLeases() {
        calls.returnLeases();
    }

    public void receive(Packet packet) {
        catchUp();
        if (packet.to().equals(context.endpoint) && context.snapshot.isLive(packet.from())) {
            transport.receive(packet);
        }
    }

    /** When {@link #tick} may next have something to do. */
    public long deadline() {
        return Math.min(context.timers.deadline(), transport.deadline());
    }

    public void tick() {
        catchUp();
        long now = context.environment.now();
        context.timers.fire(now);
        transport.tick(now);
    }

    /** How many {@code .klaim} processes can move. */
    public int ready() {
        return context.status.paused() ? 0 : processes.runQueue.size();
    }

    /** One of those that can move; 0 has waited longest. */
    public LocalProcess ready(int index) {
        return processes.runQueue.get(index);
    }

    /** How many {@code .klaim} processes are between two turns in the middle of local computing. */
    public int computing() {
        return processes.computing();
    }

    /** Lets one of those that can move perform its next action. */
    public void step(int index) {
        catchUp();
        processes.step(index);
        settle();
    }

    /** Finishes what the last inputs set off, and hands the driver what they produced. */
    public void flush() {
        settle();
        if (delivery.isInUse()) {
            delivery.reportBacklog();
        }
        journal.flush();
        transport.flush();
    }

    /**
     * Does this node's part in a fault whose {@link FabricChange#subject} it is. The fabric must have accepted the fault, with
     * no other input to this node in between.
     *
     * @return false if the fault needs a process or a tuple, and found no victim
     */
    public boolean strike(Fault fault) {
        settle();
        if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc where)
                && (kind == Fault.Kind.CRASH || kind == Fault.Kind.WIPE)) {
            settle(delivery::drain);
        }
        context.status = context.fabric.snapshot().of(context.spec.loc());
        boolean struck = true;
        if (fault instanceof Fault.Lose(Loc where, TemplateValue pattern)) {
            struck = executor.lose(where, pattern);
        } else if (fault instanceof Fault.Duplicate(Loc where, TemplateValue pattern)) {
            struck = executor.duplicate(where, pattern);
        } else if (fault instanceof Fault.Suspect suspect) {
            struck = calls.suspect(suspect.of());
        } else if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc where)) {
            // Nothing may be served from the old snapshot, in which the node was still up, or still down.
            context.snapshot = context.fabric.snapshot();
            struck = lifecycle.strike(kind, where);
        }
        adjust();
        return struck;
    }

    /** Tells the node that the fabric has changed. For a link, only the homes of its ends need to hear. */
    public void fabricChanged() {
        if (!catchUp()) {
            retry();
        }
    }

    /** A stand-in for Java code outside the net that acts at a locality of this node, and outlives its crashes. */
    public AgentProcess outsider(Loc self) {
        return processes.outsider(self);
    }

    /** The short way for Java code: the result of a local action that need not wait, or null to {@link #submit} it. */
    public @Nullable ActionResult attempt(AgentProcess process, Action.Directed action) {
        if (!context.holds(action.target()) || journal.isEnabled() || observer.isDetailed()) {
            return null;
        }
        boolean adjusted = catchUp();
        if (stopped != null || isDead(process)) {
            return null;
        }
        ActionResult result = executor.attempt(process.self(), action);
        boolean woke = executor.wakeWaiters();
        if (result != null) {
            context.actions++;
            process.stepped(context.clock.now());
            boolean setsNoTimer = action instanceof Action.Out || action instanceof Action.Query;
            flushIsNeedless = setsNoTimer && !woke && !adjusted && !delivery.isInUse();
        }
        return result;
    }

    /**
     * Whether the last input was an {@link #attempt} that set nothing off, so that a driver may skip its {@link #flush} and what
     * follows that. A driver that asks must do so after every attempt.
     */
    public boolean skipsFlush() {
        boolean skips = flushIsNeedless;
        flushIsNeedless = false;
        return skips;
    }

    /** Begins a call of Java code. It may complete before this returns. */
    public void submit(Call call) {
        catchUp();
        int most = context.net.limits().processes();
        AgentProcess process = (AgentProcess) call.process();
        if (isDead(process)) {
            process.markKilled();
            call.refuse(ActionResult.WITHDRAWN);
        } else if (stopped != null) {
            call.refuse(stopped);
        } else if (process.openCalls() >= most) {
            String reason = new LimitException("there are too many open calls", "processes", most).getMessage();
            call.refuse(new ActionResult.Refused(String.valueOf(reason)));
        } else {
            calls.submit(call);
        }
    }

    /** The callbacks of a {@code receive} have run, so the next message need not wait for them. */
    public void callbacksRan(AgentProcess process) {
        process.addDueCallbacks(-1);
    }

    /** Completes a call with {@link ActionResult#WITHDRAWN}, unless it has completed. Whatever it still takes goes back. */
    public void abandon(Call call) {
        catchUp();
        calls.abandon(call, ActionResult.WITHDRAWN);
    }

    /** Gives up a tuple, a lease or a cursor in the name of the node itself, whatever becomes of its caller. */
    public void sendBack(Action.Directed action) {
        catchUp();
        calls.sendBack(action);
    }

    /** A Java agent has returned, or has thrown if there is a failure. Its asynchronous calls go on. */
    public void ended(AgentProcess process, @Nullable Failure failure) {
        if (failure == null) {
            processes.end(process, false);
        } else {
            processes.fail(process, failure);
        }
    }

    /** A Java agent has thrown, and another run takes its place. Its open calls are withdrawn. */
    public void restart(AgentProcess process, Failure failure, LocalAgent next) {
        catchUp();
        processes.restart(process, failure, next);
    }

    /**
     * Whether only a message from another node, or a Java agent that is running, could make something happen here. A
     * mere acknowledgement could not.
     */
    public boolean isAtRest() {
        return processes.runQueue.size() == 0
                && context.timers.isEmpty()
                && !context.hasProposals()
                && delivery.isIdle()
                && journal.isIdle()
                && !transport.isCongested()
                && (context.endpoint.isGuest() || !context.status.paused());
    }

    /** Whether every message from this node has been acknowledged. */
    public boolean isSettled() {
        return transport.isSettled();
    }

    /** Whether a stopped node can go without loss: all is stored, acknowledged and given back. */
    public boolean isDrained() {
        return transport.isSettled() && journal.isIdle() && calls.owesNothing();
    }

    /** Messages sent less messages received. Its sum over all nodes is the number still on their way. */
    public long balance() {
        return transport.balance();
    }

    /** This node, then the fresh localities that hold something. */
    public List<Loc> localities() {
        return executor.spaces.localities();
    }

    /** The tuples of a locality that match, or all of them, oldest first. A node that is down shows none. */
    public List<TupleValue> tuples(Loc where, @Nullable TemplateValue pattern) {
        List<TupleValue> tuples = new ArrayList<>();
        if (context.status.up()) {
            executor.spaces.entries(where, pattern).forEach(entry -> tuples.add(entry.tupleValue()));
        }
        return tuples;
    }

    /** Its attributes, private ones too, after the messages that it has delivered. */
    public Attributes attributes() {
        return context.attributes;
    }

    /** Whether messages wait to be delivered, which may change its attributes. */
    public boolean hasBacklog() {
        return !delivery.isIdle();
    }

    /** Adds up to {@code most} waiting calls to the list, and gives how many there are in all. */
    public long blocked(int most, List<BlockedProcess> into) {
        return processes.blocked(most, into);
    }

    /** The tuples of a locality that are claimed, delayed or held. */
    public List<TupleEntry> tuplesIn(TupleState state, Loc where) {
        return context.status.up() ? executor.tracked.inState(where, state) : List.of();
    }

    public NodeCounters counts() {
        boolean up = context.status.up();
        int claimed = executor.tracked.claimed();
        return new NodeCounters(
                context.actions,
                context.waits,
                context.sent,
                context.received,
                transport.resent(),
                up ? executor.spaces.size() : 0,
                processes.count(),
                up ? claimed : 0,
                up ? executor.tracked.hidden() - claimed : 0,
                up ? gauges.deadLetters() : 0,
                up ? gauges.oldestNanos() : 0);
    }

    /** How many of the actions begun here were on another node. */
    public long remoteActions() {
        return context.remoteActions;
    }

    /** Whether a request from another node waits here. */
    public boolean holdsRequest(Endpoint caller, long call) {
        return remoteRequests.isOpen(caller, call);
    }

    /** Actions begun plus messages received: it grows whenever something happens here. */
    public long activity() {
        return context.actions + context.received;
    }

    /** Does what belongs to the steps so far: the computing of processes, their selects, and the delivery of messages. */
    private void settle() {
        settle(deliver);
    }

    private void settle(BooleanSupplier delivers) {
        context.clock.heard(context.fabric.sends().count());
        processes.renewBudget();
        do {
            processes.compute();
        } while (calls.proceed() || delivers.getAsBoolean());
    }

    private CallHandler handlerOf(Action.Guarded action) {
        return delivery.handlerOf(action);
    }

    private boolean isDead(AgentProcess process) {
        return process.isKilled() || process.life() < context.status.life();
    }

    /** Deals with a new snapshot of the fabric, and says whether there was one. Inputs do so first, to keep calls in order. */
    @SuppressWarnings("ReferenceEquality") // Every change makes a new object.
    private boolean catchUp() {
        context.clock.heard(context.fabric.sends().count());
        if (context.snapshot == context.fabric.snapshot()) {
            return false;
        }
        adjust();
        return true;
    }

    private void adjust() {
        context.snapshot = context.fabric.snapshot();
        context.status = context.snapshot.of(context.spec.loc());
        transport.close(peer -> !context.snapshot.isLive(peer));
        remoteRequests.forgetGone();
        calls.recoverFromGone();
        retry();
        context.backlogged = true;
        transport.setPaused(context.status.paused() && !context.endpoint.isGuest());
        context.backlogged = false;
    }

    private void retry() {
        executor.retry();
        calls.retry();
    }

    /** Connects the transport and the executor to the other parts. */
    private final class Wiring implements Transport.User, ActionExecutor.Callers {
        @Override
        public long now() {
            return context.environment.now();
        }

        @Override
        public void transmit(Packet packet) {
            driver.send(packet);
        }

        @Override
        public void deliver(Endpoint from, Message message) {
            context.received++;
            switch (message) {
                case Message.Request request -> remoteRequests.requested(from, request);
                case Message.Reply reply -> calls.replied(from, reply.call(), reply.result(), reply.time());
                case Message.Inquiry inquiry -> remoteRequests.inquired(from, inquiry);
                case Message.StillWaiting answer -> calls.stillWaiting(answer);
                case Message.Cancel cancel -> remoteRequests.cancelled(from, cancel.call());
                case Message.Offer offer -> calls.offered(from, offer.call());
                case Message.Accept accept -> remoteRequests.accepted(from, accept.call());
                case Message.Part part -> calls.partReceived(from, part);
            }
        }

        @Override
        public void acknowledged(Endpoint by, Message message) {
            if (journal.isEnabled() && message instanceof Message.Reply reply) {
                remoteRequests.acknowledged(by, reply);
            }
        }

        @Override
        public void roomFreed() {
            calls.retry();
        }

        @Override
        public void answer(PendingAction request, ActionResult result) {
            if (request instanceof RemoteRequest remote) {
                served(remote.endpoint(), remote.call, request, result);
                remoteRequests.answer(remote, result);
            } else if (request instanceof Call call) {
                served(context.endpoint, call.number(), request, result);
                if (journal.isEnabled() && result != ActionResult.WITHDRAWN) {
                    call.tookEffect(context);
                    journal.whenSafe(() -> calls.answered(call, result));
                } else {
                    calls.answered(call, result);
                }
            }
        }

        private void served(Endpoint caller, long call, PendingAction request, ActionResult result) {
            if (result != ActionResult.WITHDRAWN) {
                observer.served(caller, call, request.from, request.directed(), result);
            }
        }

        @Override
        public Runnable delegate(Loc where, Action.Guarded action, boolean repeats, Consumer<ActionResult> results) {
            ExternalAttributeAction delegated =
                    new ExternalAttributeAction(context, calls, where, action, repeats, results);
            delegated.begin();
            return delegated::callOff;
        }

        @Override
        public void start(Loc where, Code code) {
            processes.start(where, code);
        }
    }
}
