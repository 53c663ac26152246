package org.klaim.client.internal;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionKinds;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.GiveBacks;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.OpenLeases;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.ClientProtocol;

/** Begins a client's calls, completes them with their answers, and gives back what was taken for nobody. Thread-safe. */
final class CallDispatcher {
    static final String CLOSED = "the client is closed";

    final CallTable table;
    private final OpenLeases claims = new OpenLeases();
    private final int mostRequestBytes;
    private final Thread reader;
    private volatile boolean closed;

    /** @param reader the thread that brings the answers, and flushes after each batch of them */
    CallDispatcher(NetSpec net, int mostRequestBytes, Thread reader) {
        table = new CallTable(net);
        this.mostRequestBytes = mostRequestBytes;
        this.reader = reader;
    }

    boolean isClosed() {
        return closed;
    }

    /**
     * Begins a call. A refusal fails its future.
     *
     * @param timed whether it may be withdrawn at a timeout, when a result that it has by then must still count
     * @param blocking whether the calling thread is about to wait for it, and so may as well write it
     */
    <T extends @Nullable Object> ClientCall<T> begin(
            Loc self, Action.Directed action, boolean timed, boolean blocking, Function<ActionResult, T> reading) {
        ClientCall<T> call = new ClientCall<>(
                self, action, table.encode(self, action), needsKey(action, timed), reading, this::withdraw);
        try {
            if (closed) {
                throw new IllegalStateException(CLOSED);
            } else if (call.body.length > mostRequestBytes) {
                throw new LimitException("the request is too large", "http-max-body", mostRequestBytes);
            }
            int open = table.add(call);
            flush(blocking || open == 1);
        } catch (IllegalStateException | LimitException refused) {
            call.fail(refused);
        }
        if (closed) {
            call.completeExceptionally(new IllegalStateException(CLOSED));
        }
        return call;
    }

    /** Sends an action whose answer is of no interest, even while the client closes. */
    void sendBack(Loc self, Action.Directed action) {
        if (action instanceof Action.Settle settle) {
            claims.ended(settle);
        }
        sendBack(self, action, null);
    }

    private void sendBack(Loc self, Action.Directed action, CallTable.@Nullable Key key) {
        ClientCall<ActionResult> call =
                new ClientCall<>(self, action, table.encode(self, action), false, result -> result, unused -> {});
        call.key = key;
        call.complete(ActionResult.DONE);
        table.addAnyway(call);
        flush(false);
    }

    /** Asks to withdraw a call, which then completes with {@code WITHDRAWN}, or with its result if it got there first. */
    void withdraw(ClientCall<?> call) {
        if (!table.withdraw(call)) {
            flush(false);
        } else if (!call.isAbandoned()) {
            call.deliver(ActionResult.WITHDRAWN);
        }
    }

    void answered(ClientProtocol.Answer answer) {
        ClientCall<?> call = table.remove(answer.id());
        if (call == null) {
            return;
        }
        ActionResult result = answer.result();
        if (result instanceof ActionResult.Refused refused) {
            table.release(call);
            call.fail(refusal(answer.status(), refused.reason()));
        } else if (answer.withdrawal() && result == ActionResult.MISSED) {
            table.release(call);
            if (!call.isAbandoned()) {
                call.deliver(ActionResult.WITHDRAWN);
            }
        } else if (result == ActionResult.DONE) {
            if (call.action instanceof Action.Settle settle && settle.how() == Action.Settlement.COMMIT) {
                claims.ended(settle);
            }
            table.release(call);
            call.deliver(result);
        } else {
            if (result instanceof ActionResult.Leased leased) {
                claims.opened(call.action.target(), leased.claim());
            }
            if (call.deliver(result)) {
                table.release(call);
            } else {
                giveBack(call, result);
            }
        }
    }

    /** Fails the calls that users wait for, and gives back the claims. */
    void close() {
        closed = true;
        table.all().reversed().forEach(call -> call.completeExceptionally(new IllegalStateException(CLOSED)));
        claims.returns().forEach(settle -> sendBack(settle.target(), settle));
    }

    private void giveBack(ClientCall<?> call, ActionResult result) {
        List<Action.Directed> undoing = GiveBacks.of(call.action, result);
        CallTable.Key key = call.key;
        if (key == null || undoing.isEmpty() || !(undoing.getFirst() instanceof Action.GiveBack)) {
            undoing.forEach(action -> sendBack(call.self, action));
            table.release(call);
            return;
        }
        // A client may not put tuples back itself, since it may have no right to put any. The node does so from
        // the answer that it remembers, once told that each time it gave that answer was in vain.
        Loc target = call.action.target();
        for (int i = 0; i < call.timesSent; i++) {
            sendBack(
                    call.self,
                    new Action.Revoke(
                            target, new RequestKey(key.name, key.sequence, 0, key.sequence), Action.Revoke.ANY_ANSWER),
                    null);
        }
        // The key's next use stops a late copy of the call from taking anew.
        sendBack(call.self, CallTable.idleAction(target), key);
    }

    /** A virtual thread never writes, since an interrupt in the middle would close the socket. */
    private void flush(boolean mayWrite) {
        Thread thread = Thread.currentThread();
        if (!thread.equals(reader)) {
            table.flush(mayWrite && !thread.isVirtual());
        }
    }

    /** Whether doing it twice could differ from doing it once. */
    private static boolean needsKey(Action.Directed action, boolean timed) {
        if (action instanceof Action.Query query) {
            return query.verb().removes() || (timed && ActionKinds.waitsForTuple(action));
        } else if (action instanceof Action.Settle settle) {
            return settle.how() == Action.Settlement.COMMIT;
        }
        return !(action instanceof Action.Keyed || action instanceof Action.Fetch || action instanceof Action.Watch);
    }

    private static RuntimeException refusal(ClientProtocol.Status status, String reason) {
        return switch (status) {
            case OK, BAD_REQUEST -> new IllegalArgumentException(reason);
            case FORBIDDEN -> new SecurityException(reason);
            case OVERLOADED -> new IllegalStateException(reason);
        };
    }
}
