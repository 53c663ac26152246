package org.klaim.client.internal;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionKinds;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.value.Loc;

/**
 * One action of a client, and the future of its result.
 *
 * <p>The gateway's answer and the user race to complete the future. If the user is first, the call is withdrawn, and stays
 * in its {@link CallTable} until an answer says whether it took anything.
 */
final class ClientCall<T extends @Nullable Object> extends CompletableFuture<T> {
    final Loc self;
    final Action.Directed action;
    final byte[] body;
    final boolean needsKey;

    private final Function<ActionResult, T> reading;
    private final Consumer<ClientCall<?>> withdrawal;
    private volatile boolean abandoned;

    // The table's monitor guards the rest.
    long id;
    CallTable.@Nullable Key key;
    int timesSent;
    boolean withdrawn;

    ClientCall(
            Loc self,
            Action.Directed action,
            byte[] body,
            boolean needsKey,
            Function<ActionResult, T> reading,
            Consumer<ClientCall<?>> withdrawal) {
        this.self = self;
        this.action = action;
        this.body = body;
        this.needsKey = needsKey;
        this.reading = reading;
        this.withdrawal = withdrawal;
    }

    boolean isOut() {
        Action.Directed plain = ActionKinds.unkeyed(action);
        return plain instanceof Action.Out || plain instanceof Action.Put;
    }

    /** Completes the future with an answer, and says whether anyone was still waiting for it. */
    boolean deliver(ActionResult result) {
        if (isDone()) {
            return false;
        }
        try {
            return super.complete(reading.apply(result));
        } catch (RuntimeException unreadable) {
            super.completeExceptionally(unreadable);
            return false;
        }
    }

    /** Fails a call that is no longer in its table. */
    void fail(RuntimeException reason) {
        super.completeExceptionally(reason);
    }

    /** Completes the future as a call whose time ran out. */
    void expire() {
        complete(reading.apply(ActionResult.WITHDRAWN));
    }

    // Each of these withdraws first, so that the withdrawal is ahead of whatever a callback sends.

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

    /** Whether the user has given it up. Its future is then the user's to complete, unless an answer has something for it. */
    boolean isAbandoned() {
        return abandoned;
    }

    private void withdraw() {
        if (!isDone()) {
            abandoned = true;
            withdrawal.accept(this);
        }
    }
}
