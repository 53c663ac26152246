package org.klaim.client.internal;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.ActionSubmitter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionKinds;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.sim.State;

/**
 * Performs the actions of a client's {@code Space} through its connection, and keeps their time limits.
 *
 * @param self the node that acts
 */
public record ClientSubmitter(FailoverConnection connection, Loc self) implements ActionSubmitter {
    /** What an answer is given to arrive, however soon the caller wants to stop waiting. */
    private static final long ROUND_TRIP = 250 * Nanos.MILLISECOND;

    private static final long ORIGIN = System.nanoTime();

    @Override
    public NetSpec net() {
        return connection.net();
    }

    @Override
    public State state() {
        return connection.calls.isClosed() ? State.CLOSED : State.ACTIVE;
    }

    @Override
    public long now() {
        return System.nanoTime() - ORIGIN;
    }

    @Override
    public ActionResult call(Action action, long timeout) throws InterruptedException {
        return call(directed(action), timeout, ROUND_TRIP);
    }

    @Override
    public ActionResult callOrWithdraw(Action.Directed action, long timeout) throws InterruptedException {
        return call(action, timeout, Nanos.NEVER);
    }

    /** @param grace how long to wait, after the timeout, to hear whether the action got there first */
    private ActionResult call(Action.Directed action, long timeout, long grace) throws InterruptedException {
        if (connection.isOwnThread()) {
            throw new IllegalStateException(
                    "a callback of the client must not block, and this call could; use async()");
        } else if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        ClientCall<ActionResult> call =
                connection.calls.begin(self, action, timeout != Nanos.NEVER, true, result -> result);
        try {
            boolean answersAtOnce = !ActionKinds.waitsForTuple(action) && !call.isOut();
            if (!await(call, answersAtOnce ? Math.max(timeout, ROUND_TRIP) : timeout)) {
                connection.calls.withdraw(call);
                if (!await(call, grace)) {
                    call.expire();
                }
            }
        } catch (InterruptedException interrupt) {
            if (call.cancel(false)) {
                throw interrupt;
            }
            // The answer got there first. To throw now would lose it.
            Thread.currentThread().interrupt();
        }
        if (call.isCompletedExceptionally()) {
            // It was made on the reader's thread, where its trace says nothing about the caller.
            throw (RuntimeException) call.exceptionNow().fillInStackTrace();
        }
        return call.resultNow();
    }

    private static Action.Directed directed(Action action) {
        if (action instanceof Action.Directed directed) {
            return directed;
        }
        throw new UnsupportedOperationException("a client cannot select; run an agent on a host for that");
    }

    private static boolean await(ClientCall<?> call, long nanos) throws InterruptedException {
        try {
            if (nanos == Nanos.NEVER) {
                call.get();
            } else {
                call.get(nanos, TimeUnit.NANOSECONDS);
            }
        } catch (ExecutionException | TimeoutException expected) {
            // The caller looks at the future.
        }
        return call.isDone();
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Neither callback can fail.
    public <T extends @Nullable Object> CompletableFuture<T> submit(
            Action action, long timeout, Function<ActionResult, T> reading) {
        ClientCall<T> call = connection.calls.begin(self, directed(action), false, false, reading);
        if (timeout != Nanos.NEVER) {
            CompletableFuture<?> timer = after(timeout);
            timer.thenRun(call::expire);
            call.whenComplete((result, failure) -> timer.cancel(false));
        }
        return call;
    }

    @Override
    public void sendBack(Action.Directed action) {
        connection.calls.sendBack(self, action);
    }

    @Override
    public CompletableFuture<?> after(long nanos) {
        return connection.after(nanos);
    }
}
