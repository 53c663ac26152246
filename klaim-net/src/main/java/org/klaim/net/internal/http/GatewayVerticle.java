package org.klaim.net.internal.http;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.net.internal.http.access.TokenRegistry;
import org.klaim.net.internal.http.actions.ActionRoutes;
import org.klaim.net.internal.http.actions.PendingRequests;
import org.klaim.net.internal.http.client.ClientSessions;
import org.klaim.net.internal.http.cursors.CursorRoutes;
import org.klaim.net.internal.http.views.ReplicationRoutes;
import org.klaim.net.internal.http.views.ViewRoutes;
import org.klaim.net.internal.inspection.ClusterInspector;
import org.klaim.net.internal.inspection.HostInspector;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.metrics.ActionTimers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Builds the parts of a {@link Gateway} and runs its server. All requests share one event loop, so the parts need no locks. */
final class GatewayVerticle extends VerticleBase {
    private static final Logger LOG = LoggerFactory.getLogger(GatewayVerticle.class);
    private static final Duration SHUTDOWN_GRACE = Duration.ofSeconds(2);
    private static final long TOKEN_RELOAD_MILLIS = 500;
    private static final String CLOSING = "the host is closing";

    private final HostInspector inspector;
    private final GatewaySettings settings;
    private final HttpServerOptions options;
    private final TokenRegistry tokens;
    private Supplier<Future<?>> shutdown = Future::succeededFuture;
    private volatile @Nullable Router router;
    private volatile int port;

    GatewayVerticle(HostInspector inspector, GatewaySettings settings, HttpServerOptions options) {
        this.inspector = inspector;
        this.settings = settings;
        this.options = options;
        GatewaySettings.Access access = settings.access();
        tokens = new TokenRegistry(inspector.engine().net(), access.token(), access.tokenFile(), access.allowed());
    }

    int port() {
        return port;
    }

    Router router() {
        return requireNonNull(router);
    }

    @Override
    public Future<?> start() {
        LiveEngine engine = inspector.engine();
        GatewaySettings.Bounds bounds = settings.bounds();
        IdleConnections connections = new IdleConnections(vertx, bounds.idle());
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        ActionTimers timers = new ActionTimers(meters);
        PendingRequests pending = new PendingRequests(engine, context, bounds.waiting(), timers);
        ClientSessions clients = new ClientSessions(
                engine,
                context,
                new ClientSessions.Bounds(bounds.bodyBytes(), bounds.waiting(), bounds.idle()),
                timers);
        Gauge.builder("klaim.http.waiting", () -> pending.size() + clients.waiting())
                .description("HTTP requests and calls of clients that wait")
                .register(meters);
        CursorRoutes cursors = new CursorRoutes(engine, context, bounds.waiting());
        ViewRoutes views = new ViewRoutes(engine, context, new ClusterInspector(inspector, context), meters);
        Router routes = Router.router(vertx);
        new RouteTable(
                routes,
                tokens,
                new ActionRoutes(engine, context, bounds.bodyBytes(), pending),
                cursors,
                views,
                new ReplicationRoutes(engine, context),
                (request, client) -> clients.upgrade(request, client)
                        .onSuccess(
                                upgraded -> connections.forget(request.request().connection())));
        router = routes;
        HttpServer http = vertx.createHttpServer(options)
                .exceptionHandler(error -> LOG.debug(
                        "An HTTP connection failed: {}", error.getClass().getName()))
                .connectionHandler(connections::opened)
                .requestHandler(request -> {
                    connections.requested(request);
                    routes.handle(request);
                });
        shutdown = () -> {
            pending.failAll(CLOSING);
            cursors.failAll(CLOSING);
            clients.closeAll();
            views.close();
            return http.shutdown(SHUTDOWN_GRACE);
        };
        if (settings.access().tokenFile() != null) {
            reloadTokensSoon();
        }
        return http.listen()
                .onSuccess(listening -> port = listening.actualPort())
                .onFailure(error -> views.close());
    }

    @Override
    public Future<?> stop() {
        return shutdown.get();
    }

    private void reloadTokensSoon() {
        vertx.setTimer(
                TOKEN_RELOAD_MILLIS,
                timer -> context.executeBlocking(
                                () -> {
                                    tokens.reload();
                                    return true;
                                },
                                false)
                        .onComplete(done -> reloadTokensSoon()));
    }
}
