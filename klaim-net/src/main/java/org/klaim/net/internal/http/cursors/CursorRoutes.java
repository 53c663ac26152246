package org.klaim.net.internal.http.cursors;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.json.DumpFormat;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.json.JsonValueWriter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.CursorEntry;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.http.access.ActionRights;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.access.Right;
import org.klaim.net.internal.http.actions.RequestTupleReader;
import org.klaim.net.internal.http.exchange.HttpExchanges;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.inspection.BlockingWork;
import org.klaim.net.internal.live.LiveEngine;

/** The routes {@code watch}, {@code messages} and {@code dump}, and the text that each makes of a cursor. Used on the gateway's event loop only. */
public final class CursorRoutes {
    private static final long HEARTBEAT_MILLIS = 5_000;

    /** Ten minutes, which leaves a paused reader time to come back and read why its watch has ended. */
    private static final int MOST_STALLED_HEARTBEATS = 120;

    private final LiveEngine engine;
    private final Context context;
    private final int mostOpen;
    private final Set<CursorResponse> open = new HashSet<>();

    public CursorRoutes(LiveEngine engine, Context context, int mostOpen) {
        this.engine = engine;
        this.context = context;
        this.mostOpen = mostOpen;
        context.owner()
                .setPeriodic(
                        HEARTBEAT_MILLIS,
                        timer -> List.copyOf(open).forEach(stream -> stream.heartbeat(MOST_STALLED_HEARTBEATS)));
    }

    public Future<?> watch(RoutingContext request, Principal client) {
        Loc node = node(request, client);
        String template = request.queryParams().get("template");
        if (template == null) {
            throw new IllegalArgumentException("say what to watch, as in ?template=(\"job\", _)");
        }
        RequestTupleReader reader = new RequestTupleReader(engine.net(), client, node);
        return BlockingWork.run(context, () -> reader.jsonOrSourceTemplate(template))
                .compose(pattern -> stream(
                        request,
                        client,
                        new Action.Watch(node, pattern),
                        new ServerSentEvents("watching", kind -> kind.name().toLowerCase(Locale.ROOT))));
    }

    public Future<?> messages(RoutingContext request, Principal client) {
        Loc node = HttpExchanges.node(request, engine.net());
        client.require(Right.IN, node);
        String template = request.queryParams().get("template");
        if (template == null) {
            throw new IllegalArgumentException("say what to receive, as in ?template=(\"alarm\", _)");
        }
        RequestTupleReader reader = new RequestTupleReader(engine.net(), client, node);
        return BlockingWork.run(
                        context,
                        () -> new Action.Listen(
                                node,
                                new Action.Receive(
                                        AttributeExpr.Constant.TRUE,
                                        reader.jsonOrSourceTemplate(template),
                                        reader.predicate(request.queryParams().get("from"), request.response()),
                                        List.of())))
                .compose(listen -> {
                    ActionRights.require(client, listen);
                    return stream(request, client, listen, new ServerSentEvents("receiving", kind -> "received"));
                });
    }

    public Future<?> dump(RoutingContext request, Principal client) {
        Loc node = node(request, client);
        return stream(request, client, new Action.Export(node), new DumpLines(node));
    }

    public void failAll(String reason) {
        List.copyOf(open).forEach(stream -> stream.fail(new HttpProblem(HttpProblem.UNAVAILABLE, reason)));
    }

    private Loc node(RoutingContext request, Principal client) {
        Loc node = HttpExchanges.node(request, engine.net());
        client.require(Right.READ, node);
        return node;
    }

    private Future<Void> stream(
            RoutingContext request, Principal client, Action.Directed opening, CursorResponse.Format format) {
        if (request.response().closed()) {
            return Future.succeededFuture();
        } else if (open.size() >= mostOpen) {
            throw new HttpProblem(
                    HttpProblem.UNAVAILABLE,
                    new LimitException("too many watches are open", "http-max-waiting", mostOpen).getMessage());
        }
        CursorResponse stream = new CursorResponse(
                context, engine.caller(opening.target()), client, opening, request.response(), format);
        open.add(stream);
        return stream.start().andThen(ended -> open.remove(stream));
    }

    private record ServerSentEvents(String activity, Function<CursorEntry.Kind, String> kinds)
            implements CursorResponse.Format {
        @Override
        public String contentType() {
            return "text/event-stream";
        }

        @Override
        public String begin() {
            return ": " + activity + "\n\n";
        }

        @Override
        public String entries(List<CursorEntry> entries) {
            return JsonStreams.text(json -> {
                json.setRootValueSeparator(null);
                for (CursorEntry entry : entries) {
                    json.writeRaw("data: ");
                    json.writeStartObject();
                    json.writeStringField("kind", kinds.apply(entry.kind()));
                    json.writeFieldName("tuple");
                    JsonValueWriter.tuple(json, entry.tupleValue());
                    json.writeEndObject();
                    json.writeRaw("\n\n");
                }
            });
        }

        @Override
        public String end(long entries) {
            return "";
        }

        @Override
        public String heartbeat() {
            return ":\n\n";
        }

        @Override
        public String error(String detail) {
            String data = JsonStreams.text(json -> {
                json.writeStartObject();
                json.writeStringField("kind", "error");
                json.writeStringField("detail", detail);
                json.writeEndObject();
            });
            return "event: error\ndata: " + data + "\n\n";
        }

        @Override
        public long fetchTimeout() {
            return Nanos.NEVER;
        }
    }

    private record DumpLines(Loc node) implements CursorResponse.Format {
        @Override
        public String contentType() {
            return "application/jsonl";
        }

        @Override
        public String begin() {
            return DumpFormat.header(node.toString());
        }

        @Override
        public String entries(List<CursorEntry> entries) {
            return DumpFormat.entries(entries);
        }

        @Override
        public String end(long entries) {
            return DumpFormat.trailer(entries);
        }

        @Override
        public String heartbeat() {
            return "";
        }

        /** Any HTTP client reports a dropped connection, so nobody takes half a dump for a whole one. */
        @Override
        public @Nullable String error(String detail) {
            return null;
        }

        @Override
        public long fetchTimeout() {
            return 30_000 * Nanos.MILLISECOND;
        }
    }
}
