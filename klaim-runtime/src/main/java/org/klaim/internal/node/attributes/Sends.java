package org.klaim.internal.node.attributes;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.Inbox;
import org.klaim.internal.fabric.SendOrder;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.AttributeRules;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.CallHandler;
import org.klaim.internal.node.context.NodeContext;

/**
 * The {@code send}s of a node, from when they are asked for until they have their place in the {@link SendOrder}.
 *
 * <p>A send must be what it would be at that place. So no {@code set} happens while one is in flight, and none leaves while an
 * earlier one has updates to make. One that a message could change is <em>conditional</em>: the order refuses it if any
 * gets here first, and it is judged again. All others follow each other without waiting, up to {@code bytes-in-flight}
 * that some host has not seen.
 */
final class Sends implements CallHandler {
    private static final int REFUSALS_BEFORE_A_TURN = 2;

    private static final class InFlight {
        /** Null once it is sure to be refused, and the call waits again. */
        @Nullable
        Call call;

        final boolean isConditional;

        InFlight(Call call, boolean isConditional) {
            this.call = call;
            this.isConditional = isConditional;
        }
    }

    private final NodeAttributes attributes;
    private final NodeContext context;
    private final SendOrder order;
    private final Set<Call> waiting = new TreeSet<>(Comparator.comparingLong(Call::number));
    private final Map<Long, InFlight> inFlight = new HashMap<>(0);

    /** The one in flight that is conditional or has updates, and that no other may follow. */
    private @Nullable InFlight last;

    private long unconfirmedBytes;
    private int refusals;
    private boolean isEndingTurn;

    /** The version of the attributes for which no guard held; negative if they have to be looked at anyway. */
    private long lookedAt = -1;

    Sends(NodeAttributes attributes) {
        this.attributes = attributes;
        context = attributes.context;
        order = context.fabric.sends();
    }

    @Override
    public void begin(Call call) {
        waiting.add(call);
        retry();
    }

    @Override
    public void recall(Call call) {
        if (waiting.remove(call)) {
            attributes.answer(call, ActionResult.WITHDRAWN);
        }
    }

    @Override
    public void retry() {
        lookedAt = -1;
    }

    @Override
    public BlockedProcess.Why explain(Call call) {
        if (!waiting.contains(call)) {
            return BlockedProcess.Why.IN_FLIGHT;
        }
        return lookedAt == attributes.version()
                ? BlockedProcess.Why.CONDITION_FALSE
                : Objects.requireNonNullElse(order.obstacle(call.from), BlockedProcess.Why.IN_FLIGHT);
    }

    @Override
    public boolean isIrrevocable(Call call) {
        return !waiting.contains(call);
    }

    boolean anyInFlight() {
        return !inFlight.isEmpty();
    }

    /** Proposes those that can go, and says whether any call has ended. */
    boolean proceed() {
        boolean anyFailed = false;
        boolean isHeldBack = false;
        if (!waiting.isEmpty() && lookedAt != attributes.version()) {
            for (Iterator<Call> all = waiting.iterator(); all.hasNext() && !isHeldBack; ) {
                Call call = all.next();
                try {
                    if (AttributeRules.isEnabled(context.net, (Action.Send) call.action(), context.attributes)) {
                        isHeldBack = mustWait(call);
                        if (!isHeldBack && propose(call)) {
                            all.remove();
                        }
                    }
                } catch (ProcessException error) {
                    if (attributes.fail(call, error)) {
                        all.remove();
                        anyFailed = true;
                    }
                }
            }
            lookedAt = isHeldBack ? -1 : attributes.version();
        }
        if (!isHeldBack && !anyInFlight()) {
            endTurn();
        }
        return anyFailed;
    }

    private boolean mustWait(Call call) {
        if (last != null || unconfirmedBytes >= context.net.limits().bytesInFlight()) {
            return true;
        }
        if (order.obstacle(call.from) == null) {
            return false;
        }
        context.fabric.router().wakeOnChange(attributes.inbox);
        return order.obstacle(call.from) != null;
    }

    private boolean propose(Call call) {
        Action.Send send = (Action.Send) call.action();
        Broadcast message = AttributeRules.message(context.net, send, call.from, context.attributes);
        boolean isConditional = isConditional(call, send);
        // An error in its updates must stop it before it is sent.
        AttributeRules.after(context.net, send, context.attributes, null);
        if (!call.reserve()) {
            return false;
        }
        long number = context.nextNumber();
        long bytes = message.weight();
        InFlight proposed = new InFlight(call, isConditional);
        inFlight.put(number, proposed);
        last = isConditional || !send.updates().isEmpty() ? proposed : null;
        unconfirmedBytes += bytes;
        context.sent++;
        context.propose(
                new FabricChange.Send(
                        message,
                        number,
                        context.status.life(),
                        call.process().isSequential() ? context.status.kills() : FabricChange.IMMORTAL,
                        isConditional ? context.clock.delivered() : FabricChange.Send.ANY_TIME,
                        refusals >= REFUSALS_BEFORE_A_TURN),
                applied -> confirmed(number, bytes));
        return true;
    }

    private boolean isConditional(Call call, Action.Send send) {
        Call select = call.select();
        if (select != null && select.action().listens()) {
            return true;
        }
        for (String name : context.net.library().attributeUsage().assignedOnReceive()) {
            if (!context.attributes.isPrivate(name)
                    || send.expressions().stream().anyMatch(part -> part.readsOwn(name))) {
                return true;
            }
        }
        return false;
    }

    /** Every host has seen a send, or this one has lost touch with them. */
    private void confirmed(long number, long bytes) {
        unconfirmedBytes -= bytes;
        Call lost = attributes.inbox.lastDecided() < number ? removeInFlight(number) : null;
        if (lost != null) {
            attributes.answer(
                    lost,
                    new ActionResult.Refused(
                            "this host has lost touch with the cluster; the message may or may not have been sent"));
        }
    }

    /** Another node's message has come first, so a conditional send that is in flight will be refused. */
    boolean overtaken() {
        InFlight doomed = last;
        if (doomed == null || !doomed.isConditional || doomed.call == null) {
            return false;
        }
        Call call = doomed.call;
        doomed.call = null;
        waitAgain(call);
        return true;
    }

    /** Whether the send with this number has updates to make. */
    boolean updates(long number) {
        InFlight one = inFlight.get(number);
        return one != null
                && one.call != null
                && !((Action.Send) one.call.action()).updates().isEmpty();
    }

    void decided(Inbox.Decided decided) {
        refusals = decided.hasPlace() ? 0 : refusals + 1;
        Call call = removeInFlight(decided.number());
        if (call != null && !decided.hasPlace()) {
            waitAgain(call);
        } else if (call != null) {
            try {
                Attributes after =
                        AttributeRules.after(context.net, (Action.Send) call.action(), context.attributes, null);
                attributes.perform(call, after, ActionResult.DONE);
            } catch (ProcessException error) {
                attributes.answer(call, NodeAttributes.refusal(error));
            }
        }
    }

    private @Nullable Call removeInFlight(long number) {
        InFlight removed = inFlight.remove(number);
        if (removed != null && removed.equals(last)) {
            last = null;
        }
        return removed == null ? null : removed.call;
    }

    private void waitAgain(Call call) {
        if (call.isWanted()) {
            call.unreserve();
            begin(call);
        } else {
            attributes.answer(call, ActionResult.WITHDRAWN);
        }
    }

    private void endTurn() {
        if (!isEndingTurn && order.wantsTurn(context.spec.loc())) {
            isEndingTurn = true;
            refusals = 0;
            context.propose(new FabricChange.EndTurn(context.spec.loc()), applied -> isEndingTurn = false);
        }
    }
}
