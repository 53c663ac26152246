package org.klaim.internal.node.attributes;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Inbox;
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

/** The {@code receive}s that wait at a node. A message goes to the one that has waited longest, of those that match. */
final class Receives implements CallHandler {
    /** A call that takes a message, with the attributes and the result that come of it. */
    record Taker(Call call, Attributes after, ActionResult result) {}

    private final NodeAttributes attributes;
    private final NodeContext context;
    private final AttributeObserver observer;
    private final Set<Call> waiting = new LinkedHashSet<>(0);

    Receives(NodeAttributes attributes, AttributeObserver observer) {
        this.attributes = attributes;
        this.context = attributes.context;
        this.observer = observer;
    }

    @Override
    public void begin(Call call) {
        waiting.add(call);
    }

    @Override
    public void recall(Call call) {
        if (waiting.remove(call)) {
            attributes.answer(call, ActionResult.WITHDRAWN);
        }
    }

    @Override
    public void retry() {}

    @Override
    public BlockedProcess.Why explain(Call call) {
        return waiting.contains(call) ? BlockedProcess.Why.NO_MESSAGE : BlockedProcess.Why.IN_FLIGHT;
    }

    @Override
    public boolean isIrrevocable(Call call) {
        return !waiting.contains(call);
    }

    /** Who would get a message now; null if nobody would. One whose predicate or updates fail gets it too, and fails. */
    @Nullable
    Taker takerOf(Inbox.Arrived arrived) {
        Broadcast message = arrived.message();
        for (Call call : waiting) {
            Action.Receive receive = (Action.Receive) call.action();
            try {
                if (call.since() < arrived.time()
                        && call.isFree()
                        && AttributeRules.accepts(context.net, receive, context.attributes, message)) {
                    Attributes after = AttributeRules.after(context.net, receive, context.attributes, message);
                    return new Taker(call, after, new ActionResult.Found(message.values(), ActionResult.Found.NO_AGE));
                }
            } catch (ProcessException error) {
                return new Taker(call, context.attributes, NodeAttributes.refusal(error));
            }
        }
        return null;
    }

    void deliver(Taker taker, Broadcast message) {
        waiting.remove(taker.call);
        taker.call.reserve();
        if (taker.result instanceof ActionResult.Found) {
            observer.received(taker.call, message, taker.result);
        }
        attributes.perform(taker.call, taker.after, taker.result);
    }

    /** Fails all that wait, since they may have missed a message. */
    void failAll(String reason) {
        for (Call call : List.copyOf(waiting)) {
            if (call.reserve()) {
                waiting.remove(call);
                attributes.answer(call, new ActionResult.Refused(reason));
            }
        }
    }
}
