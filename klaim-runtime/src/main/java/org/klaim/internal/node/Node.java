package org.klaim.internal.node;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.NetSpec;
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
 * <p>The work is divided among {@link ProcessTable}, which run; {@link OutgoingCalls}, which take their actions to the right
 * node; {@link RemoteRequests}, who come from other nodes; and the {@link ActionExecutor} of the spaces.
 */
public final class Node {
    private final NodeContext nodeContext;
    private final Transport transport;
    private final Journal journal;
    private final ActionExecutor executor;
    private final RemoteRequests remoteRequests;
    private final OutgoingCalls calls;
    private final ProcessTable processes;
    private final NodeLifecycle life;
    private ActionResult.@Nullable Refused stopped;

    /** A node for an endpoint that the fabric has placed, or for a guest. */
    public Node(NetSpec net, Endpoint endpoint, Fabric fabric, NodeDriver driver) {
        Wiring wiring = new Wiring();
        nodeContext = new NodeContext(net, endpoint, fabric, driver);
        transport = new Transport(endpoint, net.limits().bytesInFlight(), wiring);
        journal = new Journal(nodeContext);
        executor = new ActionExecutor(nodeContext, journal, wiring);
        remoteRequests = new RemoteRequests(nodeContext, transport, journal, executor);
        calls = new OutgoingCalls(nodeContext, transport, executor);
        processes = new ProcessTable(nodeContext, calls);
        life = new NodeLifecycle(nodeContext, executor, remoteRequests, processes);
    }

    public Endpoint endpoint() {
        return nodeContext.endpoint;
    }

    /**
     * Brings the node up with its declared processes. A guest is never started.
     *
     * @param replica what an earlier life left behind; null to begin with the declared tuples
     */
    public void start(@Nullable ReplicaState replica) {
        life.begin(replica);
        transport.setPaused(nodeContext.standing.paused());
    }

    /** Kills every process and refuses every call, now and later. Tuples still go back, while the driver goes on. */
    public void stop(String reason) {
        stopped = new ActionResult.Refused(reason);
        nodeContext.stopped = true;
        processes.killAll();
        processes.dismissOutsiders(stopped);
    }

    public void receive(Packet packet) {
        catchUp();
        if (packet.to().equals(nodeContext.endpoint) && nodeContext.situation.isLive(packet.from())) {
            transport.receive(packet);
        }
    }

    /** When {@link #tick} may next have something to do. */
    public long deadline() {
        return Math.min(nodeContext.timers.deadline(), transport.deadline());
    }

    public void tick() {
        catchUp();
        long now = nodeContext.driver.now();
        nodeContext.timers.fire(now);
        transport.tick(now);
    }

    /** How many {@code .klaim} processes can move. */
    public int ready() {
        return nodeContext.standing.paused() ? 0 : processes.turns.size();
    }

    /** One of those that can move; 0 has waited longest. */
    public LocalProcess ready(int index) {
        return processes.turns.get(index);
    }

    /** How many {@code .klaim} processes are between two turns in the middle of local computing. */
    public int computing() {
        return processes.turns.computing();
    }

    /** Lets one of those that can move perform its next action. */
    public void step(int index) {
        catchUp();
        processes.step(index);
    }

    /** Finishes what the last inputs set off, and hands the driver what they produced. */
    public void flush() {
        processes.compute();
        journal.flush();
        transport.flush();
    }

    /**
     * Does this node's part in a fault whose {@link FabricChange#subject} it is. The fabric must have accepted the fault, with
     * no other input to this node in between.
     *
     * @return false if a kill or a loss found no victim
     */
    public boolean strike(Fault fault) {
        processes.compute();
        nodeContext.standing = nodeContext.fabric.situation().of(nodeContext.spec.loc());
        boolean struck = true;
        if (fault instanceof Fault.Lose(Loc where, TemplateValue pattern)) {
            struck = executor.lose(where, pattern);
        } else if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc where)) {
            // Nothing may be served from the old picture, in which the node was still up, or still down.
            nodeContext.situation = nodeContext.fabric.situation();
            struck = life.strike(kind, where);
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
        if (!nodeContext.holds(action.target()) || journal.isEnabled() || nodeContext.observer.isDetailed()) {
            return null;
        }
        catchUp();
        if (stopped != null || isDead(process)) {
            return null;
        }
        ActionResult result = executor.attempt(process.self(), action);
        if (result != null) {
            nodeContext.actions++;
        }
        return result;
    }

    /** Begins a call of Java code. It may complete before this returns. */
    public void submit(Call call) {
        catchUp();
        int most = nodeContext.net.limits().processes();
        AgentProcess process = (AgentProcess) call.process;
        if (isDead(process)) {
            process.markKilled();
            refuse(call, ActionResult.WITHDRAWN);
        } else if (stopped != null) {
            refuse(call, stopped);
        } else if (process.openCalls() >= most) {
            String reason = new LimitException("there are too many open calls", "processes", most).getMessage();
            refuse(call, new ActionResult.Refused(String.valueOf(reason)));
        } else {
            calls.submit(call);
        }
    }

    /** Completes a call with {@link ActionResult#WITHDRAWN}, unless it has completed. Whatever it still takes goes back. */
    public void abandon(Call call) {
        catchUp();
        calls.abandon(call, ActionResult.WITHDRAWN);
    }

    /** Returns whatever a completed call took, when its caller turned out to have gone. */
    public void giveBack(Action action, ActionResult result) {
        catchUp();
        calls.giveBack(action, result);
    }

    /** A Java agent has returned, or has thrown if there is a failure. Its asynchronous calls go on. */
    public void ended(AgentProcess process, @Nullable Failure failure) {
        if (failure == null) {
            processes.end(process, false);
        } else {
            processes.fail(process, failure);
        }
    }

    /**
     * Whether only a message from another node, or a Java agent that is running, could make something happen here. A
     * mere acknowledgement could not.
     */
    public boolean isAtRest() {
        return processes.turns.size() == 0
                && nodeContext.timers.isEmpty()
                && !nodeContext.hasProposals()
                && journal.isIdle()
                && !transport.isCongested()
                && (nodeContext.endpoint.isGuest() || !nodeContext.standing.paused());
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
        if (nodeContext.standing.up()) {
            executor.spaces.entries(where, pattern).forEach(entry -> tuples.add(entry.tupleValue()));
        }
        return tuples;
    }

    /** Adds up to {@code most} waiting calls to the list, and gives how many there are in all. */
    public long blocked(int most, List<BlockedProcess> into) {
        return processes.blocked(most, into);
    }

    public NodeCounters counts() {
        return new NodeCounters(
                nodeContext.actions,
                nodeContext.waits,
                nodeContext.sent,
                nodeContext.received,
                transport.resent(),
                nodeContext.standing.up() ? executor.spaces.size() : 0,
                processes.count());
    }

    /** Actions begun plus messages received: it grows whenever something happens here. */
    public long activity() {
        return nodeContext.actions + nodeContext.received;
    }

    private boolean isDead(AgentProcess process) {
        return process.isKilled() || process.life < nodeContext.standing.life();
    }

    private static void refuse(Call call, ActionResult result) {
        call.interest = Call.Interest.NONE;
        call.completed(result);
    }

    /** Deals with a new situation, and says whether there was one. Inputs do so first, to keep calls in order. */
    @SuppressWarnings("ReferenceEquality") // Every change makes a new object.
    private boolean catchUp() {
        if (nodeContext.situation == nodeContext.fabric.situation()) {
            return false;
        }
        adjust();
        return true;
    }

    private void adjust() {
        nodeContext.situation = nodeContext.fabric.situation();
        nodeContext.standing = nodeContext.situation.of(nodeContext.spec.loc());
        transport.close(peer -> !nodeContext.situation.isLive(peer));
        remoteRequests.forgetGone();
        calls.recoverFromGone();
        retry();
        nodeContext.backlogged = true;
        transport.setPaused(nodeContext.standing.paused() && !nodeContext.endpoint.isGuest());
        nodeContext.backlogged = false;
    }

    private void retry() {
        executor.retry();
        calls.retry();
    }

    /** Connects the transport and the keeper to the other parts. */
    private final class Wiring implements Transport.User, ActionExecutor.Callers {
        @Override
        public long now() {
            return nodeContext.driver.now();
        }

        @Override
        public void transmit(Packet packet) {
            nodeContext.driver.send(packet);
        }

        @Override
        public void deliver(Endpoint from, Message message) {
            nodeContext.received++;
            switch (message) {
                case Message.Request request -> remoteRequests.requested(from, request);
                case Message.Reply reply -> calls.replied(reply.call(), reply.result());
                case Message.Cancel cancel -> remoteRequests.cancelled(from, cancel.call());
                case Message.Offer offer -> calls.offered(from, offer.call());
                case Message.Accept accept -> remoteRequests.accepted(from, accept.call());
                case Message.Part part -> calls.partReceived(part);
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
            if (request instanceof RemoteRequest visit) {
                served(visit.visitor.endpoint, visit.call, request, result);
                remoteRequests.answer(visit, result);
            } else if (request instanceof Call call) {
                served(nodeContext.endpoint, call.number(), request, result);
                if (journal.isEnabled() && result != ActionResult.WITHDRAWN) {
                    journal.whenSafe(() -> calls.answered(call, result));
                } else {
                    calls.answered(call, result);
                }
            }
        }

        private void served(Endpoint caller, long call, PendingAction request, ActionResult result) {
            if (result != ActionResult.WITHDRAWN) {
                nodeContext.observer.served(caller, call, request.from, request.directed(), result);
            }
        }

        @Override
        public void start(Loc where, Code code) {
            processes.start(where, code);
        }
    }
}
