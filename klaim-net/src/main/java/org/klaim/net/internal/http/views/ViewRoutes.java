package org.klaim.net.internal.http.views;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import java.util.Optional;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.access.Right;
import org.klaim.net.internal.http.actions.RequestTupleReader;
import org.klaim.net.internal.http.exchange.HttpExchanges;
import org.klaim.net.internal.inspection.BlockingWork;
import org.klaim.net.internal.inspection.ClusterInspector;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.metrics.HostMeters;

/** The routes that show tuples, the state of the net, its events and its meters. */
public final class ViewRoutes {
    private static final int DEFAULT_TUPLES = 100;
    private static final int MOST_TUPLES = 10_000;

    private final LiveEngine engine;
    private final Context context;
    private final ClusterInspector inspector;
    private final EventStreams streams;
    private final PrometheusMeterRegistry registry;
    private final HostMeters meters;

    public ViewRoutes(
            LiveEngine engine, Context context, ClusterInspector inspector, PrometheusMeterRegistry registry) {
        this.registry = registry;

        this.engine = engine;
        this.context = context;

        this.inspector = inspector;
        streams = new EventStreams(context.owner(), inspector);
        meters = new HostMeters(engine, registry);
    }

    public Future<?> net(RoutingContext request, Principal client) {
        client.requireEverywhere(Right.READ);
        return inspector
                .statuses()
                .compose(statuses -> BlockingWork.run(
                        context, () -> JsonStreams.text(new NetJson(engine, client.permissions(), statuses))))
                .compose(text -> HttpExchanges.json(request.response(), text));
    }

    public Future<?> tuples(RoutingContext request, Principal client) {
        Loc node = HttpExchanges.node(request, engine.net());
        client.require(Right.READ, node);
        String template = request.queryParams().get("template");
        String limit = Objects.requireNonNullElse(request.queryParams().get("limit"), "" + DEFAULT_TUPLES);
        if (!limit.matches("\\d{1,5}") || Integer.parseInt(limit) > MOST_TUPLES) {
            throw new IllegalArgumentException("'limit' must be a whole number from 0 to " + MOST_TUPLES);
        }
        RequestTupleReader reader = new RequestTupleReader(engine.net(), client, node);
        return BlockingWork.run(context, () -> Optional.ofNullable(template).map(reader::template))
                .compose(pattern -> inspector.tuples(node, pattern.orElse(null), Integer.parseInt(limit)))
                .compose(text -> HttpExchanges.json(request.response(), text));
    }

    public Future<?> events(RoutingContext request, Principal client) {
        client.requireEverywhere(Right.READ);
        String after = request.queryParams().get("after");
        if (after == null) {
            return streams.add(request.response(), client);
        }
        if (!after.matches("\\d{1,18}")) {
            throw new IllegalArgumentException("'after' must be the last id that was received, or 0 at first");
        }
        return streams.poll(request.response(), Long.parseLong(after));
    }

    public Future<?> metrics(RoutingContext request, Principal client) {
        client.requireEverywhere(Right.READ);
        return BlockingWork.run(context, () -> registry.scrape())
                .compose(text -> request.response()
                        .putHeader("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
                        .end(text));
    }

    public void close() {
        streams.close();
        meters.close();
        registry.close();
    }
}
