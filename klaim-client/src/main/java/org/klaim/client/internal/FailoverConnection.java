package org.klaim.client.internal;

import java.io.IOException;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionKinds;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.ClientProtocol;
import org.klaim.internal.wire.NetOutline;
import org.klaim.internal.wire.WireDecoder;

/**
 * A client's connection to whichever of its gateways answers. Its one thread reads answers until the gateway fails or
 * falls silent, then tries the URLs in turn, and has the open calls sent again. Thread-safe.
 */
public final class FailoverConnection implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger("org.klaim.client");
    private static final long FIRST_PAUSE_MILLIS = 20;
    private static final long LONGEST_PAUSE_MILLIS = 1_000;
    private static final long CLOSE_MILLIS = 2_000;

    final CallDispatcher calls;

    private final ClientSettings settings;
    private final ClientNetOutline net;
    private final Thread reader =
            Thread.ofPlatform().daemon().name("klaim-client-reader").unstarted(this::run);
    private final ScheduledThreadPoolExecutor clock = new ScheduledThreadPoolExecutor(
            1, Thread.ofPlatform().daemon().name("klaim-client-timer").factory());
    private final Set<CompletableFuture<?>> timers = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean closing = new AtomicBoolean();
    private volatile GatewaySocket socket;
    private volatile boolean stopped;

    // Only the reader uses the rest.
    private NetOutline outline;
    private int urlIndex;
    private long lastHeard = System.nanoTime();

    private FailoverConnection(ClientSettings settings, int urlIndex, GatewaySocket socket, NetOutline outline) {
        this.settings = settings;
        this.urlIndex = urlIndex;
        this.socket = socket;
        this.outline = outline;
        net = new ClientNetOutline(outline);
        calls = new CallDispatcher(net.spec(), outline.requestBytes(), reader);
        clock.setRemoveOnCancelPolicy(true);
    }

    /** Connects to the first gateway that answers. */
    public static FailoverConnection open(ClientSettings settings) throws IOException {
        List<String> reasons = new ArrayList<>();
        for (int i = 0; i < settings.urls().size(); i++) {
            GatewaySocket socket = new GatewaySocket(settings.urls().get(i));
            try {
                FailoverConnection connection = new FailoverConnection(settings, i, socket, socket.connect(settings));
                connection.reader.start();
                return connection;
            } catch (IOException e) {
                socket.close();
                reasons.add(socket.url() + ": " + reason(e));
            } catch (RuntimeException e) {
                socket.close();
                throw e;
            }
        }
        throw new IOException("cannot reach a gateway: " + String.join("; ", reasons));
    }

    public NetSpec net() {
        return net.spec();
    }

    /** Whether the calling thread is one on which futures complete, and which must therefore not wait for one. */
    boolean isOwnThread() {
        Thread thread = Thread.currentThread();
        return thread.equals(reader) || thread.getName().equals("klaim-client-timer");
    }

    /** A future that completes after a while, or fails when the client closes. */
    @SuppressWarnings({"FutureReturnValueIgnored", "UndefinedEquals"
    }) // Neither callback can fail, and timers differ by identity.
    CompletableFuture<?> after(long nanos) {
        CompletableFuture<Boolean> timer = new CompletableFuture<>();
        timers.add(timer);
        try {
            ScheduledFuture<?> scheduled = clock.schedule(() -> timer.complete(true), nanos, TimeUnit.NANOSECONDS);
            timer.whenComplete((rang, failure) -> scheduled.cancel(false));
        } catch (RejectedExecutionException closed) {
            timer.completeExceptionally(new IllegalStateException(CallDispatcher.CLOSED));
        }
        timer.whenComplete((rang, failure) -> timers.remove(timer));
        return timer;
    }

    @Override
    public void close() {
        if (closing.getAndSet(true)) {
            return;
        }
        calls.close();
        clock.shutdownNow();
        List.copyOf(timers)
                .forEach(timer -> timer.completeExceptionally(new IllegalStateException(CallDispatcher.CLOSED)));
        if (Thread.currentThread().equals(reader)) {
            Thread.ofVirtual().start(this::disconnect);
        } else {
            disconnect();
        }
    }

    private void disconnect() {
        boolean interrupted = Thread.interrupted();
        try {
            calls.table.awaitAnswers(CLOSE_MILLIS);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        stopped = true;
        socket.close();
        LockSupport.unpark(reader);
        ThreadJoiner.join(reader);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        do {
            FrameSender sender = new FrameSender(
                    socket, net.spec().localities().stream().map(Loc::toString).toList());
            sender.start();
            calls.table.sendTo(sender);
            sender.flushSoon();
            try {
                readAnswers(net.protocolWith(outline));
            } catch (IOException e) {
                LOG.log(
                        stopped ? System.Logger.Level.TRACE : System.Logger.Level.INFO,
                        "Lost the gateway at {0}: {1}",
                        socket.url(),
                        reason(e));
            } catch (IllegalArgumentException e) {
                // Asking again would only bring the same answer.
                fail(
                        call -> true,
                        new IllegalStateException(
                                socket.url() + " sent what this client cannot read: " + e.getMessage(), e));
            } finally {
                calls.table.sendTo(null);
                sender.close();
            }
        } while (reconnect());
    }

    private void readAnswers(ClientProtocol protocol) throws IOException {
        while (true) {
            WireDecoder frame = socket.read();
            lastHeard = System.nanoTime();
            while (frame.hasMore()) {
                calls.answered(protocol.answer(frame));
            }
            calls.table.flush(true);
        }
    }

    /** Tries the gateways in turn until one answers, and says whether one has before the client closed. */
    private boolean reconnect() {
        List<URI> urls = settings.urls();
        long pause = FIRST_PAUSE_MILLIS;
        for (int tries = 0; !stopped; tries++) {
            if (tries % urls.size() == 0) {
                // Jittered, so that the clients of a host that died do not all arrive at once.
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(
                        ThreadLocalRandom.current().nextLong(pause / 2, pause)));
                pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
            }
            urlIndex = (urlIndex + 1) % urls.size();
            socket = new GatewaySocket(urls.get(urlIndex));
            try {
                if (!stopped) {
                    outline = socket.connect(settings);
                    failForgottenCalls();
                    LOG.log(System.Logger.Level.INFO, "Connected to the gateway at {0}", socket.url());
                    return true;
                }
            } catch (IOException e) {
                LOG.log(System.Logger.Level.DEBUG, "Cannot reach the gateway at {0}: {1}", socket.url(), reason(e));
            } catch (SecurityException refused) {
                fail(call -> true, refused);
            }
            socket.close();
        }
        return false;
    }

    /** After so long a node may have forgotten the keys of calls that it performed, and a repeat would double them. */
    private void failForgottenCalls() {
        long remembered = TimeUnit.SECONDS.toNanos(outline.limits().keySeconds());
        if (System.nanoTime() - lastHeard > remembered / 2) {
            fail(
                    call -> call.timesSent > 0
                            && (call.isOut() || ActionKinds.unkeyed(call.action) instanceof Action.Eval),
                    new IllegalStateException("the action may or may not have taken effect: no host answered for half"
                            + " the time that nodes remember it (the limit key-seconds)"));
        }
    }

    private void fail(Predicate<ClientCall<?>> which, RuntimeException reason) {
        calls.table.removeIf(which).forEach(call -> call.fail(reason));
    }

    private static String reason(IOException error) {
        String message = error instanceof UnknownHostException ? "no such host" : error.getMessage();
        return message == null ? "it closed the connection" : message;
    }
}
