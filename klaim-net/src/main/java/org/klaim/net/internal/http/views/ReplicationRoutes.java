package org.klaim.net.internal.http.views;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.util.Map;
import org.klaim.internal.json.JsonStreams;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.access.Right;
import org.klaim.net.internal.http.exchange.HttpExchanges;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.inspection.BlockingWork;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.RecoveryPreview;

/** The routes that say whether this host can serve the replicated nodes, and that recover them. */
public final class ReplicationRoutes {
    private final LiveEngine engine;
    private final Context context;

    public ReplicationRoutes(LiveEngine engine, Context context) {
        this.engine = engine;
        this.context = context;
    }

    public Future<?> ready(RoutingContext request) {
        String problem = engine.health().problem();
        if (problem != null) {
            throw new HttpProblem(HttpProblem.UNAVAILABLE, problem);
        }
        return HttpExchanges.json(request.response(), "{\"status\":\"ok\"}");
    }

    /** What a recovery from this host would keep. */
    public Future<?> copy(RoutingContext request, Principal client) {
        client.requireEverywhere(Right.READ);
        return BlockingWork.run(context, () -> JsonStreams.text(json(engine.previewRecovery())))
                .compose(text -> HttpExchanges.json(request.response(), text));
    }

    public Future<?> recover(RoutingContext request, Principal client) {
        client.requireMain("a recovery");
        return BlockingWork.run(context, engine::recoverCluster)
                .compose(hasRecovered -> hasRecovered
                        ? HttpExchanges.noContent(request.response())
                        : Future.failedFuture(new HttpProblem(
                                HttpProblem.CONFLICT, "the cluster has a majority, and needs no recovery")));
    }

    private static JsonStreams.Content json(RecoveryPreview preview) {
        return json -> {
            json.writeStartObject();
            json.writeStringField("problem", preview.problem());
            json.writeArrayFieldStart("nodes");
            for (Map.Entry<String, Long> node : preview.tuples().entrySet()) {
                json.writeStartObject();
                json.writeStringField("name", node.getKey());
                json.writeNumberField("tuples", node.getValue());
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeNumberField("missing_entries", preview.missingEntries());
            json.writeFieldName("newer_copies");
            json.writeArray(
                    preview.newerCopies().toArray(String[]::new),
                    0,
                    preview.newerCopies().size());
            json.writeEndObject();
        };
    }
}
