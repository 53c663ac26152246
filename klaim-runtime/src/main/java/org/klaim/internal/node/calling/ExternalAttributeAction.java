package org.klaim.internal.node.calling;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.value.Loc;

/** An action on attributes that a node performs for a caller outside the net, once or again and again. */
public final class ExternalAttributeAction {
    private final OutgoingCalls calls;
    private final LocalProcess process;
    private final Action.Guarded action;
    private final boolean repeats;
    private final Consumer<ActionResult> results;
    private @Nullable Call current;

    /** @param results hears all results but withdrawals, in the middle of a step of the node */
    public ExternalAttributeAction(
            NodeContext context,
            OutgoingCalls calls,
            Loc where,
            Action.Guarded action,
            boolean repeats,
            Consumer<ActionResult> results) {
        this.calls = calls;
        this.action = action;
        this.repeats = repeats;
        this.results = results;
        process = new NodeAsCaller(where);
        process.stepped(context.clock.now());
        action.updates()
                .forEach(update -> context.net.library().attributeUsage().assigns(update.name(), action.listens()));
    }

    public void begin() {
        Call call = new Call(process, action, Nanos.NEVER) {
            @Override
            protected void completed(ActionResult result) {
                current = null;
                if (result == ActionResult.WITHDRAWN) {
                    return;
                }
                if (repeats && !(result instanceof ActionResult.Refused)) {
                    begin();
                }
                results.accept(result);
            }
        };
        current = call;
        calls.submit(call);
    }

    public void callOff() {
        if (current != null) {
            calls.abandon(current, ActionResult.WITHDRAWN);
        }
    }
}
