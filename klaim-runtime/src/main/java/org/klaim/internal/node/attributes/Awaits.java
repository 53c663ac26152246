package org.klaim.internal.node.attributes;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.AttributeRules;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.CallHandler;
import org.klaim.internal.node.context.NodeContext;

/** The {@code await}s and {@code set}s that wait at a node. They go only while it has delivered all that it knows of. */
final class Awaits implements CallHandler {
    private final NodeAttributes attributes;
    private final NodeContext context;
    private final Sends sends;
    private final Set<Call> waiting = new LinkedHashSet<>(0);

    /** The version of the attributes for which none of them could go; negative if they have to be looked at anyway. */
    private long lookedAt = -1;

    private boolean waitsForSends;

    Awaits(NodeAttributes attributes, Sends sends) {
        this.attributes = attributes;
        this.context = attributes.context;
        this.sends = sends;
    }

    @Override
    public void begin(Call call) {
        waiting.add(call);
        if (context.clock.isCurrent() && context.isActive() && !waitsForSends) {
            attempt(call);
        } else {
            retry();
        }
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
        return waiting.contains(call) && context.clock.isCurrent() && !waitsForSends
                ? BlockedProcess.Why.CONDITION_FALSE
                : BlockedProcess.Why.IN_FLIGHT;
    }

    @Override
    public boolean isIrrevocable(Call call) {
        return !waiting.contains(call);
    }

    /** Whether a {@code set} could go but for the sends in flight, so that no more of those should leave. */
    boolean waitsForSends() {
        return waitsForSends;
    }

    /** Performs those that can go, and says whether there were any. */
    boolean proceed() {
        if (waitsForSends && !sends.anyInFlight()) {
            waitsForSends = false;
            retry();
        }
        if (waiting.isEmpty() || lookedAt == attributes.version()) {
            return false;
        }
        lookedAt = attributes.version();
        int before = waiting.size();
        List.copyOf(waiting).forEach(this::attempt);
        return waiting.size() < before;
    }

    private void attempt(Call call) {
        Action.Await action = (Action.Await) call.action();
        try {
            if (!AttributeRules.isEnabled(context.net, action, context.attributes)) {
                return;
            }
            // A send in flight carries the attributes as they are, and must have them still at its place.
            if (!action.updates().isEmpty() && sends.anyInFlight()) {
                waitsForSends = true;
                return;
            }
            Attributes after = AttributeRules.after(context.net, action, context.attributes, null);
            if (!call.reserve()) {
                return;
            }
            if (attributes.mayBecome(after)) {
                waiting.remove(call);
                attributes.perform(call, after, ActionResult.DONE);
            } else {
                call.unreserve();
                context.clock.heard(context.fabric.sends().count());
                retry();
            }
        } catch (ProcessException error) {
            if (attributes.fail(call, error)) {
                waiting.remove(call);
            }
        }
    }
}
