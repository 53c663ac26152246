package org.klaim.net.client;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;

/** A TCP proxy on loopback, which makes a gateway seem to lose answers, freeze or die. */
final class FaultyProxy implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final Semaphore requestsFlow = new Semaphore(1);
    private volatile URI target;
    private volatile boolean losesAnswers;

    FaultyProxy(URI target) throws IOException {
        this.target = target;
        Thread.ofPlatform().daemon().start(this::accept);
    }

    URI url() {
        return URI.create("http://127.0.0.1:" + listener.getLocalPort());
    }

    void forwardTo(URI other) {
        target = other;
    }

    /** Requests still arrive, and the client hears nothing. */
    void loseAnswers() {
        losesAnswers = true;
    }

    /** Holds requests back as the socket of a frozen host does, until {@link #thaw}. */
    void freeze() {
        requestsFlow.acquireUninterruptibly();
        losesAnswers = true;
    }

    void thaw() {
        requestsFlow.release();
    }

    /** Whether a client has connected and gone, and all that it sent has been passed on. */
    boolean isDrained() {
        return !sockets.isEmpty() && sockets.stream().allMatch(Socket::isClosed);
    }

    /** Drops the connections, and serves new ones properly. */
    void cut() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
        sockets.removeIf(Socket::isClosed);
        losesAnswers = false;
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket client = listener.accept();
                sockets.add(client);
                Socket gateway = connect(client);
                sockets.add(gateway);
                client.setTcpNoDelay(true);
                gateway.setTcpNoDelay(true);
                copy(client, gateway, () -> {
                    requestsFlow.acquireUninterruptibly();
                    requestsFlow.release();
                    return true;
                });
                copy(gateway, client, () -> !losesAnswers);
            } catch (IOException expected) {
                // The proxy or its target has closed.
            }
        }
    }

    private Socket connect(Socket client) throws IOException {
        try {
            return new Socket(InetAddress.getLoopbackAddress(), target.getPort());
        } catch (IOException e) {
            client.close();
            throw e;
        }
    }

    private static void copy(Socket from, Socket to, BooleanSupplier passes) {
        Thread.ofPlatform().daemon().start(() -> {
            byte[] buffer = new byte[64 << 10];
            try (from;
                    to) {
                for (int length; (length = from.getInputStream().read(buffer)) >= 0; ) {
                    if (passes.getAsBoolean()) {
                        to.getOutputStream().write(buffer, 0, length);
                    }
                }
            } catch (IOException expected) {
                // The connection was cut.
            }
        });
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cut();
    }
}
