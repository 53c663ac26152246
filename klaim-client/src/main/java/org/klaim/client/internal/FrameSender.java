package org.klaim.client.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.klaim.internal.wire.ClientProtocol;
import org.klaim.internal.wire.WireEncoder;

/**
 * Collects requests into frames and writes them to one socket. Thread-safe.
 *
 * <p>Its own thread writes whatever has gathered while it wrote the last frame, so batches grow with the load and no
 * request waits for a timer. A caller with a lone request saves that hand-over by {@link #flushNow}.
 */
final class FrameSender {
    private static final long HEARTBEAT_NANOS = TimeUnit.MILLISECONDS.toNanos(2 * ClientProtocol.HEARTBEAT_MILLIS);

    private final GatewaySocket socket;
    private final Thread thread =
            Thread.ofPlatform().daemon().name("klaim-client-writer").unstarted(this::run);
    private final ReentrantLock writing = new ReentrantLock();
    private final AtomicBoolean signalled = new AtomicBoolean();
    private volatile boolean closed;

    // The monitor guards these two.
    private List<byte[]> full = new ArrayList<>();
    private WireEncoder frame = ClientProtocol.frame();

    /** @param nodes the names of the nodes as this client numbers them, which the gateway expects first */
    FrameSender(GatewaySocket socket, List<String> nodes) {
        this.socket = socket;
        WireEncoder greeting = ClientProtocol.frame();
        greeting.list(nodes, greeting::text);
        full.add(ClientProtocol.finish(greeting));
    }

    void start() {
        thread.start();
    }

    synchronized void add(ClientProtocol.Header header, byte[] body) {
        ClientProtocol.request(frame, header, body);
        if (frame.size() >= ClientProtocol.FRAME_BYTES) {
            finishFrame();
        }
    }

    /** Has the sender's thread write what was added. Never blocks. */
    void flushSoon() {
        if (!signalled.get() && signalled.compareAndSet(false, true)) {
            LockSupport.unpark(thread);
        }
    }

    /** Writes on the calling thread, unless another is writing. Use it only for what surely fits the socket's buffer. */
    void flushNow() {
        if (!writing.tryLock()) {
            flushSoon();
            return;
        }
        try {
            write(take());
        } finally {
            writing.unlock();
        }
    }

    /** Closes the socket, and waits for the thread to end. */
    void close() {
        closed = true;
        socket.close();
        LockSupport.unpark(thread);
        ThreadJoiner.join(thread);
    }

    private void run() {
        while (!closed) {
            if (!signalled.get()) {
                LockSupport.parkNanos(this, HEARTBEAT_NANOS);
            }
            boolean isHeartbeat = !signalled.getAndSet(false);
            writing.lock();
            try {
                List<byte[]> frames = take();
                write(
                        frames.isEmpty() && isHeartbeat
                                ? List.of(ClientProtocol.finish(ClientProtocol.frame()))
                                : frames);
            } finally {
                writing.unlock();
            }
        }
    }

    private synchronized List<byte[]> take() {
        if (frame.size() > ClientProtocol.HEADER_BYTES) {
            finishFrame();
        }
        if (full.isEmpty()) {
            return List.of();
        }
        List<byte[]> frames = full;
        full = new ArrayList<>();
        return frames;
    }

    private void finishFrame() {
        full.add(ClientProtocol.finish(frame));
        frame = ClientProtocol.frame();
    }

    private void write(List<byte[]> frames) {
        try {
            for (byte[] bytes : frames) {
                socket.write(bytes);
            }
        } catch (IOException e) {
            // The reader then fails too, and it is the one that finds another host.
            socket.close();
        }
    }
}
