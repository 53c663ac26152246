package org.klaim.net.internal.http;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import java.util.Optional;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.metrics.HostMeters;
import org.klaim.net.internal.survey.BlockingWork;
import org.klaim.net.internal.survey.ClusterInspector;

/** The routes that only look. */
final class ViewRoutes {
    private static final int DEFAULT_TUPLES = 100;
    private static final int MOST_TUPLES = 10_000;

    private final LiveEngine engine;
    private final Context context;
    private final GatewaySettings settings;
    private final ClusterInspector survey;
    private final EventStreams streams;
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final HostMeters meters;

    ViewRoutes(
            LiveEngine engine,
            Context context,
            GatewaySettings settings,
            ClusterInspector survey,
            PendingRequests exchanges) {
        this.engine = engine;
        this.context = context;
        this.settings = settings;
        this.survey = survey;
        streams = new EventStreams(context.owner(), survey);
        meters = new HostMeters(engine, registry);
        Gauge.builder("klaim.http.waiting", exchanges::size)
                .description("HTTP requests that wait")
                .register(registry);
    }

    Future<?> net(RoutingContext request) {
        return survey.statuses()
                .compose(statuses ->
                        BlockingWork.run(context, () -> JsonStreams.text(new NetJson(engine, settings, statuses))))
                .compose(text -> Routes.json(request.response(), text));
    }

    Future<?> tuples(RoutingContext request) {
        Loc node = Routes.node(request, engine.net());
        String template = request.queryParams().get("template");
        String limit = Objects.requireNonNullElse(request.queryParams().get("limit"), "" + DEFAULT_TUPLES);
        if (!limit.matches("\\d{1,5}") || Integer.parseInt(limit) > MOST_TUPLES) {
            throw new IllegalArgumentException("'limit' must be a whole number from 0 to " + MOST_TUPLES);
        }
        RequestTupleReader terms = new RequestTupleReader(engine.net(), settings);
        return BlockingWork.run(context, () -> Optional.ofNullable(template).map(terms::template))
                .compose(pattern -> survey.tuples(node, pattern.orElse(null), Integer.parseInt(limit)))
                .compose(text -> Routes.json(request.response(), text));
    }

    Future<?> events(RoutingContext request) {
        return streams.add(request.response());
    }

    Future<?> metrics(RoutingContext request) {
        return BlockingWork.run(context, () -> registry.scrape())
                .compose(text -> request.response()
                        .putHeader("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
                        .end(text));
    }

    void close() {
        streams.close();
        meters.close();
        registry.close();
    }
}
