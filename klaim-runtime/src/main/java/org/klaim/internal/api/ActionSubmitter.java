package org.klaim.internal.api;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.GiveBacks;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/**
 * Takes the actions of one caller to their nodes. It is all that a {@link SpaceHandle} and the handles that it gives out
 * need, so they serve a node in this JVM and a client on a socket alike.
 *
 * <p>Implementations are thread-safe. A timeout is in nanoseconds, or {@link Nanos#NEVER}. A refusal is thrown, or fails the
 * future. Whatever a call takes after its caller has given up goes back, by {@link GiveBacks}.
 */
public interface ActionSubmitter {
    /** What has become of the caller. */
    enum State {
        ACTIVE,
        /** Its agent has returned or thrown. Its asynchronous calls go on, and its holds end. */
        ENDED,
        /** A fault has killed it. It does nothing more, not even in a {@code finally} block. */
        KILLED,
        /** Its host or client is shutting down. Only {@link #sendBack} still works. */
        CLOSED
    }

    NetSpec net();

    /** The locality that acts. */
    Loc self();

    State state();

    /** Nanoseconds on a clock that never goes back. */
    long now();

    /** Performs an action. {@link ActionResult#WITHDRAWN} means that the time is up. */
    ActionResult call(Action action, long timeout) throws InterruptedException;

    /**
     * As {@link #call}, but {@link ActionResult#WITHDRAWN} is sure to mean that the action has had no effect and never will.
     * If the request has left by the timeout, the caller waits to hear.
     */
    ActionResult callOrWithdraw(Action.Directed action, long timeout) throws InterruptedException;

    /**
     * Begins an action. Completing the future from outside withdraws it.
     *
     * @param reading turns any result but a refusal into the future's value
     */
    <T extends @Nullable Object> CompletableFuture<T> submit(
            Action action, long timeout, Function<ActionResult, T> reading);

    /** Sends an action that gives something up, without blocking or failing. */
    void sendBack(Action.Directed action);

    /** A future that completes after a while, or fails once the caller is dead or closed. Cancel it to call it off. */
    CompletableFuture<?> after(long nanos);

    /** A future for users to wait for. */
    default <T extends @Nullable Object> CompletableFuture<T> newFuture() {
        return new CompletableFuture<>();
    }

    /** Returns whatever a result took, when it turns out that nobody will get it. */
    default void giveBack(Action action, ActionResult result) {
        GiveBacks.of(action, result).forEach(this::sendBack);
    }
}
