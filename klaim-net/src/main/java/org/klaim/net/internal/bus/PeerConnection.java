package org.klaim.net.internal.bus;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageProducer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.wire.WireEncoder;

/**
 * The connection to one other host. Any thread may send; all else happens on the bus's event loop.
 *
 * <p>Whatever messages are ready share a frame, and none waits for company. A large one goes in slices, between which urgent
 * ones pass, so it delays no heartbeat. Vert.x would buffer without end toward a peer that does not read, so this class
 * counts what is not yet written and holds back past a bound. If that lasts, or a write fails, the connection is down: it
 * drops its messages, and writes no more until a {@link ConnectionProbe} is answered.
 */
final class PeerConnection {
    private static final int FRAME_BYTES = 256 << 10;
    private static final int MOST_UNWRITTEN_BYTES = 1 << 20;
    private static final int MOST_MESSAGES = 100_000;
    private static final int MOST_URGENT_WHILE_DOWN = 16;
    private static final long BETWEEN_PROBES = 50 * Nanos.MILLISECOND;

    /** One stretch of time for which the connection is up. */
    private static final class Uptime {
        long unwritten;
        long progressAt = System.nanoTime();
    }

    /** The slices that have come from the other host. */
    final SlicedMessage incoming = new SlicedMessage();

    private final Bus bus;
    private final HostAddress to;
    private final MessageProducer<Buffer> producer;
    private final Queue<Consumer<WireEncoder>> urgent = new ConcurrentLinkedQueue<>();
    private final Queue<Consumer<WireEncoder>> ordinary = new ConcurrentLinkedQueue<>();
    private final Deque<Consumer<WireEncoder>> slices = new ArrayDeque<>(0);
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private volatile @Nullable ConnectionProblem problem;
    private volatile boolean isBackedUp;
    private volatile long backedUpUntil = System.nanoTime();
    private long backedUpSince;
    private @Nullable Uptime up;
    private boolean isProbing;
    private long probedAt = System.nanoTime() - BETWEEN_PROBES;
    private long usedAt = System.nanoTime();

    PeerConnection(Bus bus, HostAddress to) {
        this.bus = bus;
        this.to = to;
        producer = bus.vertx().eventBus().sender(Bus.SERVICE + to);
    }

    void send(Consumer<WireEncoder> message, boolean isUrgent) {
        if (isUrgent || waiting.get() < MOST_MESSAGES) {
            waiting.incrementAndGet();
            (isUrgent ? urgent : ordinary).add(message);
        }
        schedule();
    }

    /** Whether messages wait for the socket. It stays so for as long again, since the system's buffers hold more. */
    boolean isBackedUp() {
        return isBackedUp || System.nanoTime() - backedUpUntil < 0;
    }

    @Nullable
    ConnectionProblem problem() {
        return problem;
    }

    void report(ConnectionProblem cause) {
        ConnectionProblem known = problem;
        if (known == null || known.kind() != cause.kind()) {
            problem = cause;
        }
    }

    /** The peer has spoken, so it is there. */
    void clearProblem() {
        if (problem != null) {
            problem = null;
        }
    }

    boolean isUnusedFor(long nanos) {
        return System.nanoTime() - usedAt > nanos;
    }

    private void schedule() {
        if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
            bus.run(this::flush);
        }
    }

    private void flush() {
        scheduled.set(false);
        usedAt = System.nanoTime();
        if (up != null && up.unwritten > 0 && usedAt - up.progressAt > bus.failureTimeout) {
            up = null;
        }
        if (up == null) {
            probe();
        }
        while (up != null
                && up.unwritten < MOST_UNWRITTEN_BYTES
                && !(urgent.isEmpty() && slices.isEmpty() && ordinary.isEmpty())) {
            write(up, nextFrame());
        }
        boolean isFull = up != null && up.unwritten >= MOST_UNWRITTEN_BYTES;
        if (isFull != isBackedUp) {
            backedUpUntil =
                    isFull || up == null ? usedAt : usedAt + Math.min(usedAt - backedUpSince, bus.failureTimeout);
            backedUpSince = usedAt;
            isBackedUp = isFull;
        }
    }

    private byte[] nextFrame() {
        WireEncoder frame = bus.frame();
        while (frame.size() < FRAME_BYTES && !urgent.isEmpty()) {
            addWhole(frame, urgent);
        }
        if (!slices.isEmpty()) {
            slices.remove().accept(frame);
            return frame.toArray();
        }
        int start = frame.size();
        while (frame.size() < FRAME_BYTES && !ordinary.isEmpty()) {
            start = frame.size();
            addWhole(frame, ordinary);
        }
        byte[] bytes = frame.toArray();
        if (bytes.length - start <= 2 * FRAME_BYTES) {
            return bytes;
        }
        slices.addAll(SlicedMessage.cut(bytes, start + 1, FRAME_BYTES));
        return Arrays.copyOf(bytes, start);
    }

    private void addWhole(WireEncoder frame, Queue<Consumer<WireEncoder>> queue) {
        waiting.decrementAndGet();
        frame.tag(Bus.WHOLE);
        queue.remove().accept(frame);
    }

    private void write(Uptime uptime, byte[] frame) {
        int size = frame.length;
        if (uptime.unwritten == 0) {
            uptime.progressAt = usedAt;
        }
        uptime.unwritten += size;
        try {
            producer.write(Buffer.buffer(frame)).onComplete((unused, failure) -> written(uptime, size, failure));
        } catch (IllegalStateException failed) {
            // See Bus.isEchoOfAFailedWrite.
            written(uptime, size, failed);
        }
    }

    private void written(Uptime uptime, int size, @Nullable Throwable failure) {
        boolean wasFull = uptime.unwritten >= MOST_UNWRITTEN_BYTES;
        uptime.unwritten -= size;
        uptime.progressAt = System.nanoTime();
        if (failure != null && uptime.equals(up)) {
            up = null;
            schedule();
        } else if (wasFull) {
            schedule();
        }
    }

    private void probe() {
        if (isProbing) {
            // Heartbeats would only pile up, and be stale when they arrive.
            while (urgent.size() > MOST_URGENT_WHILE_DOWN && urgent.poll() != null) {
                waiting.decrementAndGet();
            }
            return;
        }
        if (bus.isClosing || usedAt - probedAt < BETWEEN_PROBES) {
            dropMessages();
            return;
        }
        isProbing = true;
        probedAt = usedAt;
        bus.probe.at(to).onSuccess(outcome -> {
            isProbing = false;
            if (outcome.isPresent()) {
                report(outcome.get());
                dropMessages();
            } else {
                clearProblem();
                up = new Uptime();
                flush();
            }
        });
    }

    private void dropMessages() {
        slices.clear();
        while (urgent.poll() != null || ordinary.poll() != null) {
            waiting.decrementAndGet();
        }
    }
}
