package org.klaim.net.internal.http.client;

import static java.util.Objects.requireNonNull;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetSocket;
import io.vertx.core.parsetools.RecordParser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.CallSubmitter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionKinds;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.wire.ClientProtocol;
import org.klaim.internal.wire.ClientProtocol.Answer;
import org.klaim.internal.wire.ClientProtocol.Header;
import org.klaim.internal.wire.ClientProtocol.Status;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.NetOutline;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.http.access.ActionRights;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.actions.CallerCache;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection of a {@code klaim-client}: performs its requests in order, and sends the answers in batches. Used on the
 * gateway's event loop only, to which results from other threads come through a queue.
 *
 * <p>It keeps nothing that the client would miss on another host. When the connection ends, its calls are withdrawn, and
 * what they took and could not deliver goes back.
 */
final class ClientSession {
    private static final Logger LOG = LoggerFactory.getLogger(ClientSession.class);

    /** Leaves room for a client's window of {@code out}s, however low the limit on waiting takes is. */
    private static final int LEAST_OTHER_CALLS = 10_000;

    /** Timing a call costs as much as performing it, so only one in this many is timed. */
    private static final int CALLS_PER_TIMING = 16;

    private final ClientSessions sessions;
    private final NetSocket socket;
    private final Principal client;
    private final CallerCache callers;
    private final RecordParser frames = RecordParser.newFixed(ClientProtocol.HEADER_BYTES);
    private final Map<Long, Call> open = new HashMap<>();
    private final Queue<Call> finished = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean drainScheduled = new AtomicBoolean();

    private @Nullable ClientRequestReader reader;
    private WireEncoder answers = ClientProtocol.frame();
    private boolean expectsLength = true;
    private boolean closed;
    private boolean wroteSinceHeartbeat;
    private long silentHeartbeats;
    private int waitingForTuples;

    /** @param startedAt by {@link System#nanoTime}; 0 if it is not timed */
    private record Call(
            Header header,
            Action.Directed action,
            CallSubmitter caller,
            CompletableFuture<ActionResult> future,
            long startedAt) {}

    ClientSession(ClientSessions sessions, NetSocket socket, Principal client) {
        this.sessions = sessions;
        this.socket = socket;
        this.client = client;
        callers = new CallerCache(sessions.engine);
        NetOutline.of(sessions.engine.net(), sessions.bounds.requestBytes()).write(answers);
        flush();
        frames.handler(this::parsed);
        socket.exceptionHandler(error -> close());
        socket.drainHandler(drained -> socket.resume());
        socket.handler(bytes -> {
            silentHeartbeats = 0;
            if (sessions.wasFrozen()) {
                close();
            }
            frames.handle(bytes);
            flush();
        });
    }

    int waiting() {
        return open.size();
    }

    void heartbeat(long mostSilent) {
        if (++silentHeartbeats > mostSilent || !client.isKnown()) {
            close();
        } else if (!wroteSinceHeartbeat && !closed && !socket.writeQueueFull()) {
            socket.write(Buffer.buffer(ClientProtocol.finish(ClientProtocol.frame())));
        }
        wroteSinceHeartbeat = false;
    }

    void close() {
        if (!closed) {
            flush();
            closed = true;
            new ArrayList<>(open.values()).forEach(this::withdraw);
            socket.close();
        }
    }

    private void parsed(Buffer bytes) {
        try {
            if (expectsLength) {
                expect(bytes.getInt(0));
            } else if (!closed) {
                expectsLength = true;
                frames.fixedSizeMode(ClientProtocol.HEADER_BYTES);
                received(ClientProtocol.reader(bytes.getBytes()));
            }
        } catch (MalformedFrameException e) {
            LOG.warn("Dropped the client at {}: {}", socket.remoteAddress(), e.getMessage());
            close();
        }
    }

    private void expect(int length) {
        if (length < 0 || length > (long) sessions.bounds.requestBytes() + 2 * ClientProtocol.FRAME_BYTES) {
            throw new MalformedFrameException("a frame is larger than http-max-body allows");
        } else if (length > 0) {
            expectsLength = false;
            frames.fixedSizeMode(length);
        }
    }

    private void received(WireDecoder in) {
        if (reader == null) {
            reader = new ClientRequestReader(sessions.engine.net(), in.list(in::text), client);
        }
        while (in.hasMore() && !closed) {
            Header header = ClientProtocol.header(in);
            byte[] body = in.bytes();
            Call replaced = open.isEmpty() ? null : open.get(header.id());
            if (replaced != null) {
                withdraw(replaced);
            }
            try {
                begin(header, reader.read(header, body));
            } catch (IllegalArgumentException bad) {
                refuse(header, Status.BAD_REQUEST, bad);
            } catch (HttpProblem denied) {
                refuse(header, Status.FORBIDDEN, denied);
            } catch (IllegalStateException hostIsClosing) {
                close();
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback only queues the call.
    private void begin(Header header, ClientProtocol.Body request) {
        Action.Directed action = request.action();
        boolean waitsForTuple = ActionKinds.waitsForTuple(action);
        int most = sessions.bounds.waiting();
        if (waitsForTuple
                ? waitingForTuples >= most
                : open.size() - waitingForTuples >= Math.max(most, LEAST_OTHER_CALLS)) {
            refuse(
                    header,
                    Status.OVERLOADED,
                    new LimitException("too many calls of this client wait", "http-max-waiting", most));
            return;
        }
        long startedAt = header.id() % CALLS_PER_TIMING == 0 ? System.nanoTime() : 0;
        CallSubmitter caller = callers.at(request.self());
        Call call = new Call(header, action, caller, caller.submit(action, Nanos.NEVER, result -> result), startedAt);
        if (call.future().isDone()) {
            answer(call);
            return;
        }
        open.put(header.id(), call);
        waitingForTuples += waitsForTuple ? 1 : 0;
        call.future().whenComplete((result, error) -> {
            if (!call.future().isCancelled()) {
                finished.add(call);
                if (drainScheduled.compareAndSet(false, true)) {
                    sessions.context.runOnContext(unused -> drain());
                }
            }
        });
    }

    private void drain() {
        drainScheduled.set(false);
        for (Call call = finished.poll(); call != null; call = finished.poll()) {
            if (forget(call)) {
                answer(call);
            }
        }
        flush();
    }

    /** Says whether the call was still open. */
    private boolean forget(Call call) {
        boolean wasOpen = open.remove(call.header().id(), call);
        waitingForTuples -= wasOpen && ActionKinds.waitsForTuple(call.action()) ? 1 : 0;
        return wasOpen;
    }

    private void withdraw(Call call) {
        if (forget(call) && !call.future().cancel(false) && !call.future().isCompletedExceptionally()) {
            call.caller().giveBack(call.action(), call.future().resultNow());
        }
    }

    private void answer(Call call) {
        if (call.future().isCompletedExceptionally()) {
            if (!call.future().isCancelled()
                    && call.future().exceptionNow() instanceof IllegalArgumentException refusal) {
                refuse(call.header(), Status.BAD_REQUEST, refusal);
            } else {
                // This host has closed or was dropped from its cluster. The client asks another.
                close();
            }
            return;
        }
        ActionResult result = call.future().resultNow();
        try {
            if (result != ActionResult.DONE) {
                // The right may have been revoked during the wait.
                ActionRights.require(client, call.action());
            }
            send(new Answer(call.header().id(), call.header().withdrawal(), Status.OK, result));
        } catch (HttpProblem denied) {
            call.caller().giveBack(call.action(), result);
            refuse(call.header(), Status.FORBIDDEN, denied);
        }
        if (call.startedAt() != 0) {
            sessions.timers.record(call.action(), System.nanoTime() - call.startedAt());
        }
    }

    private void refuse(Header header, Status status, RuntimeException reason) {
        send(new Answer(
                header.id(),
                header.withdrawal(),
                status,
                new ActionResult.Refused(String.valueOf(reason.getMessage()))));
    }

    private void send(Answer answer) {
        requireNonNull(reader).protocol().answer(answers, answer);
        if (answers.size() >= ClientProtocol.FRAME_BYTES) {
            flush();
        }
    }

    private void flush() {
        if (answers.size() > ClientProtocol.HEADER_BYTES && !closed) {
            socket.write(Buffer.buffer(ClientProtocol.finish(answers)));
            answers = ClientProtocol.frame();
            wroteSinceHeartbeat = true;
            if (socket.writeQueueFull()) {
                socket.pause();
            }
        }
    }
}
