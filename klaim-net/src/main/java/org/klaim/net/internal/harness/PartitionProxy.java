package org.klaim.net.internal.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;

/**
 * Stands in for the network in front of one port of one host.
 *
 * <p>Across a {@link NetworkSplit} nothing passes, not even the end of a connection, and nothing is refused: just as when
 * packets vanish. It listens only while the host does, so that a dead host refuses connections as it would without it.
 */
public final class PartitionProxy implements AutoCloseable {
    private static final long BETWEEN_LOOKS_MILLIS = 25;
    private static final int BUFFER_BYTES = 64 << 10;

    private final InetSocketAddress front;
    private final InetSocketAddress back;
    private final NetworkSplit split;

    /** Virtual threads, whose sockets close when they are interrupted. */
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();

    private interface Work {
        void run() throws IOException, InterruptedException;
    }

    /** Passes connections to one address on to the same port of another. */
    public PartitionProxy(InetAddress front, InetAddress back, int port, NetworkSplit split) {
        this.front = new InetSocketAddress(front, port);
        this.back = new InetSocketAddress(back, port);
        this.split = split;
        fork(this::serve);
    }

    private void serve() throws InterruptedException {
        while (true) {
            Thread.sleep(BETWEEN_LOOKS_MILLIS);
            try (ServerSocket listener = new ServerSocket()) {
                new Socket(back.getAddress(), back.getPort()).close();
                listener.setReuseAddress(true);
                listener.bind(front);
                while (true) {
                    Socket caller = listener.accept();
                    fork(() -> connect(caller, listener));
                }
            } catch (IOException expected) {
                // The host does not listen.
            }
        }
    }

    private void connect(Socket caller, ServerSocket listener) throws IOException, InterruptedException {
        InetAddress from = caller.getInetAddress();
        try (caller;
                Socket host = new Socket()) {
            split.awaitWay(from, back.getAddress());
            split.awaitWay(back.getAddress(), from);
            try {
                host.connect(back);
            } catch (IOException refused) {
                listener.close();
                return;
            }
            fork(() -> pump(host, caller, back.getAddress(), from));
            pump(caller, host, from, back.getAddress());
        }
    }

    private void pump(Socket source, Socket sink, InetAddress from, InetAddress to)
            throws IOException, InterruptedException {
        try (sink) {
            sink.setTcpNoDelay(true);
            byte[] buffer = new byte[BUFFER_BYTES];
            for (int read = 0; read >= 0; ) {
                sink.getOutputStream().write(buffer, 0, read);
                try {
                    read = source.getInputStream().read(buffer);
                } finally {
                    split.awaitWay(from, to);
                }
            }
        }
    }

    private void fork(Work work) {
        try {
            threads.execute(() -> {
                try {
                    work.run();
                } catch (IOException | InterruptedException expected) {
                    // That is how connections end.
                }
            });
        } catch (RejectedExecutionException expected) {
            // The proxy is closing.
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
