package org.klaim.client.internal;

import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.ClientProtocol;
import org.klaim.internal.wire.NetReferences;

/**
 * The calls of a client that have no answer yet, in the order in which a new host must be sent them. Thread-safe.
 *
 * <p><b>Exactly once.</b> A call that changes something borrows an idempotency {@link Key}, under which its node
 * remembers the answer, whichever host brings a repeat. A key serves one call at a time, and its next use tells the node
 * to forget the last. So a node remembers only as many answers as the client has had calls open at once.
 *
 * <p><b>Withdrawal.</b> A call is withdrawn by sending, under its id and key, an action that does nothing. If the call
 * has taken effect, the node answers with its result. If not, the idle action becomes the answer of that key, and a copy
 * of the call that is still on a frozen host can no longer take effect.
 */
final class CallTable {
    /** The unanswered {@code out}s to one node, past which further ones wait here. */
    private static final int WINDOW_CALLS = 2_048;

    private static final int WINDOW_BYTES = 4 << 20;

    /** No socket's buffer is smaller, so a write blocks only when more than this is unanswered. */
    private static final int BYTES_THAT_NEVER_BLOCK = 16 << 10;

    private final ClientProtocol encoder;
    private final int mostCalls;
    private final Map<Long, ClientCall<?>> open = new LinkedHashMap<>();
    private final Map<Integer, Window> windows = new HashMap<>();
    private final Deque<Key> freeKeys = new ArrayDeque<>();
    private long nextKey = new SecureRandom().nextLong();
    private long nextId = 1;
    private long openBytes;
    private int queued;
    private @Nullable FrameSender sender;

    /** An idempotency key, and the number of its current use. */
    static final class Key {
        final long name;
        long sequence;

        Key(long name) {
            this.name = name;
        }
    }

    private static final class Window {
        final LinkedHashSet<ClientCall<?>> waiting = new LinkedHashSet<>();
        int calls;
        long bytes;

        boolean hasRoom() {
            return calls < WINDOW_CALLS && bytes < WINDOW_BYTES;
        }
    }

    CallTable(NetSpec net) {
        encoder = new ClientProtocol(net, NetReferences.of(net));
        mostCalls = net.limits().processes();
    }

    byte[] encode(Loc self, Action.Directed action) {
        return encoder.body(self, action);
    }

    /** Changes nothing at its node, needs no reach, and is answered by {@code MISSED}: no lease has the number 0. */
    static Action.Directed idleAction(Loc target) {
        return Action.Settle.of(Action.Settlement.RETURN, target, 0);
    }

    /** Sends a call, or keeps it for when there is room or a host. Gives the number of open calls. */
    synchronized int add(ClientCall<?> call) {
        if (open.size() + queued >= mostCalls) {
            throw new LimitException("there are too many open calls", "processes", mostCalls);
        }
        Window window = call.isOut() ? window(call) : null;
        if (window == null || (window.hasRoom() && window.waiting.isEmpty())) {
            admit(call, window);
        } else {
            window.waiting.add(call);
            queued++;
        }
        return open.size();
    }

    /** Sends a call that gives something up, past any limit. */
    synchronized void addAnyway(ClientCall<?> call) {
        admit(call, null);
    }

    /** Asks to withdraw a call. Says whether it had never left, in which case it is over and no answer will come. */
    synchronized boolean withdraw(ClientCall<?> call) {
        if (call.id == 0) {
            boolean wasQueued = call.isOut() && window(call).waiting.remove(call);
            queued -= wasQueued ? 1 : 0;
            return wasQueued;
        } else if (call.withdrawn || !open.containsKey(call.id)) {
            return false;
        }
        call.withdrawn = true;
        if (call.timesSent == 0) {
            close(call);
            release(call);
            return true;
        }
        send(call);
        return false;
    }

    /** Takes out the call that an answer is for; null if it has had one. It keeps its key until {@link #release}. */
    synchronized @Nullable ClientCall<?> remove(long id) {
        ClientCall<?> call = open.get(id);
        if (call != null) {
            close(call);
        }
        return call;
    }

    private void close(ClientCall<?> call) {
        open.remove(call.id);
        openBytes -= call.body.length;
        if (call.isOut()) {
            Window window = window(call);
            window.calls--;
            window.bytes -= call.body.length;
            while (window.hasRoom() && !window.waiting.isEmpty()) {
                queued--;
                admit(window.waiting.removeFirst(), window);
            }
        }
        if (open.isEmpty()) {
            notifyAll();
        }
    }

    /** Frees the key of a call whose answer needs no undoing. */
    synchronized void release(ClientCall<?> call) {
        if (call.key != null) {
            freeKeys.push(call.key);
            call.key = null;
        }
    }

    /** Takes out calls for good. Their keys are not used again, since nobody knows what they did. */
    synchronized List<ClientCall<?>> removeIf(Predicate<ClientCall<?>> test) {
        List<ClientCall<?>> removed = all().reversed().stream().filter(test).toList();
        for (ClientCall<?> call : removed) {
            if (call.id == 0) {
                withdraw(call);
            } else {
                close(call);
            }
        }
        return removed;
    }

    /** The open calls and then the waiting ones, oldest first. */
    synchronized List<ClientCall<?>> all() {
        List<ClientCall<?>> all = new ArrayList<>(open.values());
        windows.values().forEach(window -> all.addAll(window.waiting));
        return all;
    }

    /** Sends all open calls to a new host; null keeps later ones until there is one. */
    synchronized void sendTo(@Nullable FrameSender next) {
        sender = next;
        open.values().forEach(this::send);
        notifyAll();
    }

    /** Has what was sent written, on the calling thread if that is allowed and cannot block. */
    void flush(boolean mayWrite) {
        FrameSender current;
        boolean fits;
        synchronized (this) {
            current = sender;
            fits = openBytes <= BYTES_THAT_NEVER_BLOCK;
        }
        if (current != null && mayWrite && fits) {
            current.flushNow();
        } else if (current != null) {
            current.flushSoon();
        }
    }

    /** Waits until every call has its answer, the time is up, or there is no host. */
    synchronized void awaitAnswers(long millis) throws InterruptedException {
        long deadline = System.nanoTime() + millis * 1_000_000;
        for (long left = millis;
                left > 0 && sender != null && !open.isEmpty();
                left = (deadline - System.nanoTime()) / 1_000_000) {
            wait(left);
        }
    }

    private Window window(ClientCall<?> call) {
        return windows.computeIfAbsent(call.action.target().node(), node -> new Window());
    }

    private void admit(ClientCall<?> call, @Nullable Window window) {
        call.id = nextId++;
        if (call.needsKey && call.key == null) {
            call.key = freeKeys.isEmpty() ? newKey() : freeKeys.pop();
        }
        if (call.key != null) {
            call.key.sequence++;
        }
        if (window != null) {
            window.calls++;
            window.bytes += call.body.length;
        }
        open.put(call.id, call);
        openBytes += call.body.length;
        send(call);
    }

    private Key newKey() {
        nextKey += nextKey == -1 ? 2 : 1;
        return new Key(nextKey);
    }

    private void send(ClientCall<?> call) {
        if (sender != null) {
            Key key = call.key;
            call.timesSent++;
            sender.add(
                    new ClientProtocol.Header(
                            call.id, call.withdrawn, key == null ? 0 : key.name, key == null ? 0 : key.sequence),
                    call.withdrawn ? encode(call.self, idleAction(call.action.target())) : call.body);
        }
    }
}
