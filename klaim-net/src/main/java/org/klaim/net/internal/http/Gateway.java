package org.klaim.net.internal.http;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.ext.web.Router;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.klaim.internal.text.TextFile;
import org.klaim.net.internal.inspection.HostInspector;
import org.klaim.net.internal.live.LiveEngine;

/**
 * The HTTP server of one host, which answers for every node of the net. Thread-safe.
 *
 * <p>It has a Vert.x instance of its own with one event loop. So it answers promptly while nodes keep theirs busy, and
 * its clients never keep a node waiting for one.
 */
public final class Gateway implements AutoCloseable {
    private static final int MOST_PEM_BYTES = 1 << 20;

    private final Vertx vertx;
    private final GatewayVerticle server;
    private final URI address;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Gateway(Vertx vertx, GatewayVerticle server, URI address) {
        this.vertx = vertx;
        this.server = server;
        this.address = address;
    }

    /**
     * Starts to listen. It blocks, so call it off the event loop.
     *
     * @param hostAddress where to listen unless the settings say otherwise
     * @param trusted whether the network is declared trusted, which allows plain HTTP off loopback
     * @throws IllegalArgumentException if the settings are unsafe, or the port or the certificate cannot be used
     */
    public static Gateway start(
            HostInspector inspector, GatewaySettings settings, String hostAddress, boolean trusted) {
        InetAddress bind = resolve(Objects.requireNonNullElse(settings.address(), hostAddress));
        if (!bind.isLoopbackAddress() && settings.identity() == null && !trusted) {
            throw new IllegalArgumentException("plain HTTP on " + bind.getHostAddress() + " would show the token to the"
                    + " network; give a certificate and its key for HTTPS, or declare the network trusted");
        }
        GatewayVerticle server = new GatewayVerticle(inspector, settings, options(settings, bind));
        Vertx vertx = Vertx.vertx(LiveEngine.vertxOptions().setEventLoopPoolSize(1));
        try {
            join(vertx.deployVerticle(server));
        } catch (CompletionException e) {
            join(vertx.close());
            throw new IllegalArgumentException(
                    "cannot serve " + (settings.identity() == null ? "HTTP" : "HTTPS") + " on " + bind.getHostAddress()
                            + ":" + settings.port() + ": "
                            + requireNonNull(e.getCause()).getMessage(),
                    e);
        }
        String host = (bind.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : bind).getHostAddress();
        String scheme = settings.identity() == null ? "http://" : "https://";
        return new Gateway(
                vertx,
                server,
                URI.create(scheme + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port()));
    }

    /** As {@link #start}, for a host that is in no cluster, and so is on loopback and trusts no network. */
    public static Gateway alone(LiveEngine engine, GatewaySettings settings) {
        return start(new HostInspector(engine, "local"), settings, "127.0.0.1", false);
    }

    public URI address() {
        return address;
    }

    /** Answers the requests that wait with 503, and frees the port. Waits for that unless on an event loop. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            // A stage of the JDK, since the event loop that would complete one of Vert.x is gone by then.
            CompletableFuture<Void> stopped = vertx.undeploy(server.deploymentID())
                    .otherwiseEmpty()
                    .toCompletionStage()
                    .thenCompose(undeployed -> vertx.close().toCompletionStage())
                    .toCompletableFuture();
            if (!Context.isOnEventLoopThread()) {
                stopped.join();
            }
        }
    }

    Router router() {
        return server.router();
    }

    private static void join(Future<?> future) {
        future.toCompletionStage().toCompletableFuture().join();
    }

    private static InetAddress resolve(String address) {
        try {
            return InetAddress.getByName(address);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("cannot serve HTTP on '" + address + "': there is no such address", e);
        }
    }

    private static HttpServerOptions options(GatewaySettings settings, InetAddress bind) {
        HttpServerOptions options = new HttpServerOptions()
                .setHost(bind.getHostAddress())
                .setPort(settings.port())
                .setTcpKeepAlive(true)
                .setHandle100ContinueAutomatically(true)
                .setHttp2ClearTextEnabled(false)
                // Only the event loop writes, and there are no WebSockets, so no request need pay for either.
                .setStrictThreadMode(true)
                .setPerFrameWebSocketCompressionSupported(false)
                .setPerMessageWebSocketCompressionSupported(false);
        GatewaySettings.Identity identity = settings.identity();
        if (identity != null) {
            options.setSsl(true)
                    .setKeyCertOptions(new PemKeyCertOptions()
                            .setCertValue(Buffer.buffer(TextFile.read(identity.certificate(), MOST_PEM_BYTES)))
                            .setKeyValue(Buffer.buffer(TextFile.read(identity.key(), MOST_PEM_BYTES))));
        }
        return options;
    }
}
