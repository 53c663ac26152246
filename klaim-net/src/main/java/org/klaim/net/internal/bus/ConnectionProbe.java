package org.klaim.net.internal.bus;

import io.netty.channel.ConnectTimeoutException;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetSocket;
import java.io.EOFException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketException;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;

/**
 * Finds out whether a bus answers at an address, and if not, why.
 *
 * <p>The bus itself only logs a failed connection, with a stack trace for each message, and to its users a refused
 * certificate looks like a timeout. So a connection of our own sends the bus's ping first.
 */
final class ConnectionProbe {
    private static final byte PONG = 1;

    private final Vertx vertx;
    private final NetClient client;
    private final NetworkSettings network;

    ConnectionProbe(Vertx vertx, NetworkSettings network) {
        this.vertx = vertx;
        this.network = network;
        NetClientOptions options = new NetClientOptions().setHostnameVerificationAlgorithm("");
        options.setConnectTimeout((int) network.failureTimeout().toMillis());
        if (network.tls() != null) {
            network.tls().configure(options);
        }
        client = vertx.createNetClient(options);
    }

    /** Never fails; empty if all is well. */
    Future<Optional<ConnectionProblem>> at(HostAddress address) {
        return client.connect(address.port(), address.host())
                .compose(this::ping)
                .map(Optional.<ConnectionProblem>empty())
                .otherwise(failure -> Optional.of(explain(failure)));
    }

    private Future<Buffer> ping(NetSocket socket) {
        Promise<Buffer> pong = Promise.promise();
        long timer = vertx.setTimer(network.failureTimeout().toMillis(), id -> pong.tryFail(new TimeoutException()));
        // In TLS 1.3 a server judges the client's certificate after the handshake, and its alert may be lost.
        Exception closed =
                socket.isSsl() ? new SSLException("it hung up on seeing this host's certificate") : new EOFException();
        socket.exceptionHandler(failure -> pong.tryFail(failure instanceof SocketException ? closed : failure));
        socket.closeHandler(unused -> pong.tryFail(closed));
        socket.handler(answer -> {
            if (answer.getByte(0) == PONG) {
                pong.tryComplete(answer);
            } else {
                pong.tryFail("no pong");
            }
        });
        socket.write(FrameGuard.ping());
        return pong.future().andThen(unused -> {
            vertx.cancelTimer(timer);
            socket.close();
        });
    }

    private ConnectionProblem explain(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof TimeoutException
                    || cause instanceof ConnectTimeoutException
                    || cause instanceof SslHandshakeTimeoutException) {
                return new ConnectionProblem(ConnectionProblem.Kind.SILENT, "it does not answer");
            } else if (cause instanceof SSLException && String.valueOf(cause).contains("ertif")) {
                return new ConnectionProblem(
                        ConnectionProblem.Kind.INCOMPATIBLE,
                        "a certificate was refused; each host must trust the other's (" + cause.getMessage() + ")");
            } else if (cause instanceof ConnectException) {
                return new ConnectionProblem(ConnectionProblem.Kind.ABSENT, "nothing listens there");
            } else if (cause instanceof NoRouteToHostException
                    || String.valueOf(cause).contains("unreachable")) {
                return new ConnectionProblem(ConnectionProblem.Kind.NO_ROUTE, "there is no route to it");
            }
        }
        return new ConnectionProblem(
                ConnectionProblem.Kind.HANGS_UP,
                network.tls() == null
                        ? "it hangs up; either it wants TLS and a certificate, or this is not its cluster port"
                        : "it hangs up; either it has no TLS and no certificate, or this is not its cluster port");
    }
}
