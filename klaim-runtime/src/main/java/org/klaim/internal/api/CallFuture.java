package org.klaim.internal.api;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.node.Node;
import org.klaim.internal.node.calling.Call;

/**
 * The future of one call.
 *
 * <p>The node and the user race to complete it. If the user is first, the call is withdrawn. If the node had a result
 * already, its attempt to complete the future fails, and what it took goes back.
 */
final class CallFuture<T extends @Nullable Object> extends EngineAwareFuture<T> {
    private final Call call;
    private final CallSubmitter caller;
    private final Function<ActionResult, T> reading;
    private volatile boolean withdrawn;

    /** Until then nobody has added a callback. Guarded by the node. */
    private boolean handedOut;

    CallFuture(
            CallSubmitter caller,
            Action action,
            long timeout,
            boolean needsOutcome,
            Function<ActionResult, T> reading) {
        super(caller.access);
        this.caller = caller;
        this.reading = reading;
        call = new Call(caller.process, action, timeout) {
            @Override
            protected boolean needsOutcome() {
                return needsOutcome;
            }

            @Override
            public boolean hasCallbacks() {
                return true;
            }

            @Override
            public boolean isTimer() {
                return action instanceof Action.Sleep;
            }

            @Override
            protected void completed(ActionResult result) {
                if (action.listens() && result != ActionResult.WITHDRAWN) {
                    caller.process.addDueCallbacks(1);
                    caller.access.later(() -> {
                        deliver(result);
                        caller.withNode(node -> node.callbacksRan(caller.process));
                    });
                    return;
                }
                if (!handedOut && result instanceof ActionResult.Refused) {
                    deliver(result);
                } else if (result != ActionResult.WITHDRAWN || !withdrawn) {
                    caller.access.later(() -> deliver(result));
                }
            }
        };
    }

    void submit(Node node) {
        node.submit(call);
        handedOut = true;
    }

    private void deliver(ActionResult result) {
        if (result instanceof ActionResult.Refused refused) {
            super.completeExceptionally(caller.refusal(refused));
        } else if (result == ActionResult.WITHDRAWN && caller.process.isKilled()) {
            super.cancel(false);
        } else if (!super.complete(reading.apply(result))) {
            caller.giveBack(call.request(), result);
        }
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        withdraw();
        return super.cancel(mayInterruptIfRunning);
    }

    @Override
    public boolean complete(T value) {
        withdraw();
        return super.complete(value);
    }

    @Override
    public boolean completeExceptionally(Throwable failure) {
        withdraw();
        return super.completeExceptionally(failure);
    }

    private void withdraw() {
        if (!isDone()) {
            withdrawn = true;
            caller.withNode(node -> node.abandon(call));
        }
    }
}
