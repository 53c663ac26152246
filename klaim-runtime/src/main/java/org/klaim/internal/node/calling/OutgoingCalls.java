package org.klaim.internal.node.calling;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.GiveBacks;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.OpenLeases;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.serving.ActionExecutor;
import org.klaim.internal.node.serving.IncomingCodeDetector;
import org.klaim.internal.node.serving.WaitQueues;
import org.klaim.internal.transport.Message;
import org.klaim.internal.transport.Transport;
import org.klaim.internal.value.Loc;

/**
 * The caller's side of the protocol: sees each {@link Call} through to one result.
 *
 * <p>A call leaves for another node only when it has reach and the channel has room, so one that times out before that
 * has no effect at all. Once it has left, giving up is a race with the owner. The caller goes on at once, and the call
 * stays behind until the owner's reply tells who won, so that a tuple taken for nobody goes back.
 */
public final class OutgoingCalls {
    /** A local action that has taken effect and only waits for the journal gets this much longer than its timeout. */
    private static final long JOURNAL_GRACE = 1_000 * Nanos.MILLISECOND;

    private final NodeContext context;
    private final Transport transport;
    private final ActionExecutor executor;
    private final CallObserver observer;
    private final OutFlowControl flowControl;
    private final AbandonedTakes recalledTakes;
    private final WaitQueues unsent = new WaitQueues();
    private final Function<Action.Guarded, CallHandler> attributeCalls;
    private final Selects selects;
    private final FailureDetectorCalls detector;
    private final OpenLeases leases = new OpenLeases();

    /** Calls that have been at another node, and may have taken effect there. */
    private final Map<Long, Call> sent = new LinkedHashMap<>();

    /** The parts of large answers so far, by sender: each life of a replicated node sends an answer from its start. */
    private final Map<Endpoint, Map<Long, List<ActionResult.Found>>> parts = new HashMap<>();

    /** Calls of paused processes whose time ran out. */
    private final List<Call> overdue = new ArrayList<>(0);

    /** Stands for the node itself, when it returns what was taken for nobody. */
    private final LocalProcess nodeItself;

    public OutgoingCalls(
            NodeContext context,
            Transport transport,
            ActionExecutor executor,
            CallObserver observer,
            Function<Action.Guarded, CallHandler> attributeCalls) {
        this.attributeCalls = attributeCalls;
        this.observer = observer;
        this.context = context;
        this.transport = transport;
        this.executor = executor;
        recalledTakes = new AbandonedTakes(context);
        flowControl = new OutFlowControl(context.net.limits().bytesInFlight());
        nodeItself = new NodeAsCaller(context.spec.loc());
        selects = new Selects(context, this);
        detector = new FailureDetectorCalls(context, this);
    }

    public void submit(Call call) {
        call.arrival = context.nextNumber();
        Call select = call.select();
        call.since = select == null ? call.process.lastStep() : select.since;
        if (select == null) {
            call.process.opened(call);
            context.actions++;
        }
        if (call.branch() == null && isOnAnotherNode(call.action) && !(call.process instanceof NodeAsCaller)) {
            context.remoteActions++;
        }
        observer.issued(call);
        switch (call.action) {
            case Action.Directed directed -> route(call);
            case Action.Relink relink -> route(call);
            case Action.New unused ->
                complete(call, new ActionResult.Value(call.from.fresh(context.environment.secret())));
            case Action.Choose(List<Object> options) ->
                complete(
                        call,
                        new ActionResult.Value(
                                options.get(context.environment.random().nextInt(options.size()))));
            case Action.Sleep(long nanos) -> call.timer = context.after(nanos, () -> expire(call));
            case Action.Preempted unused -> complete(call, ActionResult.DONE);
            case Action.Select unused -> begin(call, selects);
            case Action.Up unused -> begin(call, detector);
            case Action.Down unused -> begin(call, detector);
            case Action.Guarded guarded
            when context.endpoint.isGuest() ->
                complete(
                        call,
                        new ActionResult.Refused(
                                "only an agent at " + call.from + " can have a branch on its messages or attributes"));
            case Action.Guarded guarded -> begin(call, attributeCalls.apply(guarded));
        }
        if (call.timeout != Nanos.NEVER && call.interest != Call.Interest.NONE) {
            call.timer = context.after(call.timeout, () -> expire(call));
        }
    }

    private static void begin(Call call, CallHandler handler) {
        call.handler = handler;
        handler.begin(call);
    }

    /** Lets one {@code select} go on with what its branches have found, and says whether there was one. */
    public boolean proceed() {
        return selects.proceed();
    }

    /** Has the failure detector err once about a node, and says whether it can. */
    public boolean suspect(Loc node) {
        return detector.suspect(node);
    }

    /** Completes a call at once with the given result. What it may still take goes back. */
    public void abandon(Call call, ActionResult result) {
        if (call.interest != Call.Interest.NONE) {
            if (call.sentTo != null || mayHaveLastingEffect(call)) {
                recalledTakes.add(call);
            }
            complete(call, result);
            recall(call);
        }
    }

    /** Asks to withdraw a call. It completes, now or later, with {@link ActionResult#WITHDRAWN} or with its real result. */
    public void withdraw(Call call) {
        if (call.interest == Call.Interest.WAITING) {
            call.interest = Call.Interest.WITHDRAWING;
            recall(call);
        }
    }

    private void recall(Call call) {
        Endpoint owner = call.sentTo;

        if (call.handler != null) {
            call.handler.recall(call);
        } else if (owner != null) {
            send(owner, new Message.Cancel(call.number()));
        } else if (isLocal(call)) {
            executor.withdraw(call);
        } else if (call.leaveQueue()) {
            if (mayHaveLastingEffect(call)) {
                route(call);
            } else {
                answered(call, ActionResult.WITHDRAWN);
            }
        } else if (call.action instanceof Action.Sleep) {
            answered(call, ActionResult.WITHDRAWN);
        }
    }

    /** The final word on a call, from wherever it was. */
    public void answered(Call call, ActionResult result) {
        if (!sent.isEmpty() && !isLocal(call)) {
            sent.remove(call.number());
        }
        call.sentTo = null;
        observer.answered(call, result);
        if (call.action instanceof Action.Settle settle && hasEnded(settle, result)) {
            leases.ended(settle);
        }
        if (call.interest == Call.Interest.NONE) {
            giveBack(call.request(), result);
            if (recalledTakes.remove(call)) {
                release();
            }
            return;
        }
        if (result instanceof ActionResult.Leased leased && call.process.ownsLeases()) {
            leases.opened(call.directed().target(), leased.claim());
        } else if (result instanceof ActionResult.Held held && call.process.ownsLeases()) {
            leases.opened(call.directed().target(), held.lease());
        }
        complete(call, result);
    }

    private static boolean hasEnded(Action.Settle settle, ActionResult result) {
        return result == ActionResult.MISSED
                || (result == ActionResult.DONE && settle.how() != Action.Settlement.RENEW);
    }

    public void returnLeases() {
        leases.returns().forEach(this::sendBack);
    }

    public void replied(Endpoint from, long number, ActionResult result, long time) {
        context.clock.heard(time);
        Call call = sent.get(number);
        Map<Long, List<ActionResult.Found>> begun = parts.isEmpty() ? null : parts.get(from);
        List<ActionResult.Found> earlier = begun == null ? null : begun.remove(number);
        if (begun != null && begun.isEmpty()) {
            parts.remove(from);
        }
        // An owner that voids a request has heard of this node's crash first. The process is about to die.
        if (call == null || (result == ActionResult.WITHDRAWN && call.interest == Call.Interest.WAITING)) {
            return;
        }
        call.tookEffectAt = result == ActionResult.WITHDRAWN ? Call.NOT_YET : time;
        call.leaveQueue();
        ActionResult whole = result;
        if (earlier != null && result instanceof ActionResult.FoundAll last) {
            earlier.addAll(last.matches());
            whole = new ActionResult.FoundAll(earlier);
        }
        boolean fromAnotherNode = call.directed().target().node() != context.endpoint.node();
        if (!context.environment.acceptsCode() && fromAnotherNode && IncomingCodeDetector.holdsCode(whole)) {
            complete(call, IncomingCodeDetector.refusal(context));
        }
        boolean freed = flowControl.refund(call);
        answered(call, whole);
        if (freed) {
            release();
        }
    }

    public void partReceived(Endpoint from, Message.Part part) {
        if (sent.containsKey(part.call())) {
            parts.computeIfAbsent(from, unused -> new HashMap<>())
                    .computeIfAbsent(part.call(), unused -> new ArrayList<>())
                    .addAll(part.matches());
        }
    }

    /**
     * Whether a call may have taken effect before the send at this time, though it has not completed. If only another node
     * knows, this asks it, and the answer is a later input.
     */
    public boolean mayHaveTakenEffect(Call call, long time) {
        if (call.action instanceof Action.Select) {
            Call chosen = selects.chosen(call);
            return chosen != null
                    && ((call.action.listens() && !(chosen.action instanceof Action.Send))
                            || mayHaveTakenEffect(chosen, time));
        }
        Endpoint owner = call.sentTo;
        if (owner == null || call.waitedUntil >= time) {
            return call.tookEffectAt != Call.NOT_YET && call.tookEffectAt < time;
        }
        if (call.inquiredAbout < time) {
            call.inquiredAbout = context.clock.now();
            send(owner, new Message.Inquiry(call.number(), call.inquiredAbout));
        }
        return true;
    }

    public void stillWaiting(Message.StillWaiting answer) {
        Call call = sent.get(answer.call());
        if (call != null) {
            call.waitedUntil = Math.max(call.waitedUntil, answer.time());
        }
    }

    public void offered(Endpoint owner, long number) {
        Call call = sent.get(number);
        // For a call that is being withdrawn, the cancellation is on its way.
        if (call != null && call.interest == Call.Interest.WAITING) {
            send(owner, new Message.Accept(number));
        }
    }

    /** Returns whatever a result took from a space. */
    private void giveBack(Action action, ActionResult result) {
        GiveBacks.of(action, result).forEach(this::sendBack);
    }

    /** Sends an action that gives something up, and that must outlive whoever asked for it. */
    public void sendBack(Action.Directed action) {
        submit(new Call(nodeItself, action, Nanos.NEVER) {
            @Override
            protected void completed(ActionResult result) {}
        });
    }

    /** Takes back the calls whose owner is gone, to try them again on the node's next life. */
    public void recoverFromGone() {
        parts.keySet().removeIf(sender -> !context.snapshot.isLive(sender));
        for (Call call : List.copyOf(sent.values())) {
            if (call.sentTo != null && !context.snapshot.isLive(call.sentTo)) {
                call.sentTo = null;
                flowControl.refund(call);
                if (call.interest == Call.Interest.WAITING || mayHaveLastingEffect(call)) {
                    unsent.add(call);
                } else {
                    answered(call, ActionResult.WITHDRAWN);
                }
            }
        }
    }

    /** Looks again at all that waits here. */
    public void retry() {
        if (!overdue.isEmpty() && !context.status.paused()) {
            List<Call> due = List.copyOf(overdue);
            overdue.clear();
            due.forEach(this::expire);
        }
        release();
        selects.retry();
        detector.retry();
    }

    private void release() {
        unsent.release(request -> obstacle((Call) request) == null, request -> dispatch((Call) request));
    }

    /** Why a call has not completed. */
    public BlockedProcess.Why explain(Call call) {
        if (call.action instanceof Action.Sleep) {
            return context.status.paused() ? BlockedProcess.Why.PAUSED : BlockedProcess.Why.SLEEPING;
        }
        if (call.handler != null) {
            return context.status.paused() ? BlockedProcess.Why.PAUSED : call.handler.explain(call);
        }
        BlockedProcess.Why obstacle = obstacle(call);
        if (obstacle != null && (call.sentTo == null || obstacle != BlockedProcess.Why.LINK_FULL)) {
            return obstacle;
        }
        if (!(call.action instanceof Action.Directed action)) {
            return BlockedProcess.Why.IN_FLIGHT;
        }
        if (context.snapshot.of(action.target()).paused()) {
            return BlockedProcess.Why.PAUSED;
        }
        boolean arrived = call.sentTo == null
                ? call.isWaiting()
                : context.environment.isWaitingAt(
                        call.sentTo, call.number(), transport.hasArrived(call.sentTo, call.message));
        return switch (action) {
            case Action.Query query when arrived && query.verb().waits() -> BlockedProcess.Why.NO_MATCH;
            case Action.Delegate delegate
            when arrived ->
                switch (delegate.action()) {
                    case Action.Receive receive -> BlockedProcess.Why.NO_MESSAGE;
                    case Action.Send send ->
                        Objects.requireNonNullElse(
                                context.fabric.sends().obstacle(call.from), BlockedProcess.Why.IN_FLIGHT);
                    case Action.Await await ->
                        await.when().isTrue() ? BlockedProcess.Why.IN_FLIGHT : BlockedProcess.Why.CONDITION_FALSE;
                };
            case Action.Claim claim when arrived -> BlockedProcess.Why.NO_MATCH;
            case Action.Fetch fetch when arrived -> BlockedProcess.Why.NO_MATCH;
            case Action.Hold hold
            when arrived -> hold.unless() == null ? BlockedProcess.Why.SPACE_FULL : BlockedProcess.Why.HAS_MATCH;
            case Action.Put put when arrived -> BlockedProcess.Why.SPACE_FULL;
            case Action.Out out when arrived -> BlockedProcess.Why.SPACE_FULL;
            case Action.Settle settle when arrived && settle.results().size() > 1 -> BlockedProcess.Why.SPACE_FULL;
            default -> BlockedProcess.Why.IN_FLIGHT;
        };
    }

    /** Whether every tuple that was taken for nobody is known to be back. */
    public boolean owesNothing() {
        return sent.isEmpty() && nodeItself.calls().isEmpty();
    }

    private void route(Call call) {
        if (isLocal(call)) {
            executor.serve(call);
        } else if (unsent.isQueued(call) || obstacle(call) != null) {
            unsent.add(call);
        } else {
            dispatch(call);
        }
    }

    private BlockedProcess.@Nullable Why obstacle(Call call) {
        if (call.action instanceof Action.Relink relink) {
            return context.fabric.obstacle(context.snapshot, call.from, relink);
        }
        BlockedProcess.Why obstacle = call.needsReach()
                ? context.obstacle(call.from, call.directed())
                : context.absence(call.directed().target());
        if (obstacle != null || isLocal(call)) {
            return obstacle;
        }
        if (recalledTakes.holdBack(call)) {
            return BlockedProcess.Why.IN_FLIGHT;
        }
        if (!transport.hasRoom(owner(call))) {
            return BlockedProcess.Why.LINK_FULL;
        }
        return call.sentTo != null || flowControl.allows(call) ? null : BlockedProcess.Why.SPACE_FULL;
    }

    private void dispatch(Call call) {
        if (call.action instanceof Action.Relink relink) {
            call.tookEffectAt = context.clock.now();
            context.propose(
                    new FabricChange.Relink(call.from, relink, call.process.life(), kills(call)),
                    applied -> relinked(call, applied));
            return;
        }
        Endpoint owner = owner(call);
        call.sentTo = owner;
        call.waitedUntil = context.clock.now();
        flowControl.charge(call);
        sent.put(call.number(), call);
        Message message = call.interest == Call.Interest.WAITING
                ? new Message.Request(
                        call.number(),
                        call.from,
                        (Action.Directed) call.request(),
                        call.process.life(),
                        kills(call),
                        call.waitedUntil)
                : new Message.Cancel(call.number());
        call.message = send(owner, message);
    }

    /** An agent's outs are never asked whether it lives, since a later one could overtake meanwhile. */
    private int kills(Call call) {
        boolean exempt = !call.process.isMortal() || (!call.process.isSequential() && call.delivers());
        return exempt ? FabricChange.IMMORTAL : context.status.kills();
    }

    private void relinked(Call call, boolean applied) {
        if (applied || call.interest != Call.Interest.WAITING) {
            answered(call, applied ? ActionResult.DONE : ActionResult.WITHDRAWN);
        } else {
            call.tookEffectAt = Call.NOT_YET;
            route(call);
        }
    }

    private void expire(Call call) {
        if (context.status.paused() && call.process.isMortal()) {
            overdue.add(call);
        } else if (call.action instanceof Action.Sleep) {
            complete(call, ActionResult.DONE);
        } else if (call.interest == Call.Interest.WAITING) {
            executor.takeReserved(call);
            if (call.needsOutcome() || (call.handler != null && call.handler.isIrrevocable(call))) {
                withdraw(call);
            } else if (!isLocal(call) || call.isWaiting()) {
                abandon(call, ActionResult.WITHDRAWN);
            } else if (call.interest == Call.Interest.WAITING) {
                call.timer = context.after(JOURNAL_GRACE, () -> abandon(call, ActionResult.WITHDRAWN));
            }
        }
    }

    private void complete(Call call, ActionResult result) {
        if (call.interest == Call.Interest.NONE) {
            return;
        }
        call.interest = Call.Interest.NONE;
        context.timers.cancel(call.timer);
        if (call.tookEffectAt == Call.NOT_YET) {
            // A process that was listening goes on from the last message that it had its chance at.
            call.tookEffectAt = call.action.listens() ? context.clock.delivered() : context.clock.now();
        }
        if (call.select() == null) {
            call.process.stepped(call.tookEffectAt);
            call.process.closed(call);
        }
        if (call.action instanceof Action.Send && result != ActionResult.WITHDRAWN) {
            context.remoteActions++;
        }
        observer.completed(call, result);
        call.completed(result);
    }

    /** Whether an earlier life of its target may have performed it, and a later one would know. */
    private boolean mayHaveLastingEffect(Call call) {
        return sent.containsKey(call.number())
                && context.net.node(call.directed().target()).replicated();
    }

    private boolean isOnAnotherNode(Action action) {
        return action instanceof Action.Directed directed
                ? !context.holds(directed.target())
                : action instanceof Action.Relink relink && !context.holds(relink.peer());
    }

    private boolean isLocal(Call call) {
        return call.action instanceof Action.Directed action && context.holds(action.target());
    }

    private Endpoint owner(Call call) {
        return requireNonNull(context.snapshot.of(call.directed().target()).owner());
    }

    private long send(Endpoint to, Message message) {
        context.sent++;
        return transport.send(to, message);
    }
}
