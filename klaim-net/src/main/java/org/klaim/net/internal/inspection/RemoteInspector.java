package org.klaim.net.internal.inspection;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.Message;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.json.JsonArray;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.json.JsonValueReader;
import org.klaim.internal.json.JsonValueWriter;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.wire.WireCodec;
import org.klaim.net.internal.live.LiveEngine;

/**
 * Asks the {@link HostInspector} of another host over the event bus, in JSON arrays. The questions change nothing, so a
 * lost one only leaves a gap in a view. The address holds the version of their format.
 */
public final class RemoteInspector {
    private static final String ADDRESS = "klaim.inspector.v2@";
    private static final long TIMEOUT_MILLIS = 2_000;

    private final LiveEngine engine;
    private final Context context;

    /** @param context where the answers arrive */
    RemoteInspector(LiveEngine engine, Context context) {
        this.context = context;
        this.engine = engine;
    }

    /** Lets other hosts ask this inspector, until the consumer is unregistered. */
    public static MessageConsumer<Buffer> open(HostInspector inspector) {
        LiveEngine engine = inspector.engine();
        return engine.bus()
                .consumer(
                        ADDRESS + inspector.name,
                        message -> engine.vertx()
                                .executeBlocking(
                                        () -> answer(inspector, new JsonArray(message.body()))
                                                .toBuffer(),
                                        false)
                                .onSuccess(message::reply)
                                .onFailure(error -> message.fail(0, String.valueOf(error.getMessage()))));
    }

    Future<HostStatus> status(long host) {
        return ask(host, JsonArray.of("status")).map(this::status);
    }

    Future<EventLog.Page> events(long host, long from) {
        return ask(host, JsonArray.of("events", from)).map(RemoteInspector::page);
    }

    Future<String> tuples(long host, Loc where, @Nullable TemplateValue pattern, int limit) {
        String template = pattern == null ? "" : JsonStreams.text(json -> JsonValueWriter.template(json, pattern));
        return ask(host, JsonArray.of("tuples", where.toString(), template, limit))
                .map(answer -> answer.getString(0));
    }

    private Future<JsonArray> ask(long host, JsonArray question) {
        DeliveryOptions options = new DeliveryOptions().setSendTimeout(TIMEOUT_MILLIS);
        Future<Message<Buffer>> answer =
                engine.bus().request(ADDRESS + engine.hosts().get(host), question.toBuffer(), options);
        return Future.fromCompletionStage(answer.toCompletionStage(), context)
                .map(reply -> new JsonArray(reply.body()));
    }

    private static JsonArray answer(HostInspector inspector, JsonArray question) throws IOException {
        NetSpec net = inspector.engine().net();
        return switch (question.getString(0)) {
            case "status" -> pack(inspector.status(), new WireCodec(net));
            case "events" -> pack(inspector.events.read(question.getLong(1), true));
            case "tuples" -> {
                JsonValueReader reader =
                        new JsonValueReader(net::locality, text -> SnippetReader.code(net, text), net.limits());
                String template = question.getString(2);
                TemplateValue pattern = template.isEmpty() ? null : reader.template(JsonStreams.parser(template));
                yield JsonArray.of(
                        inspector.tuples(net.locality(question.getString(1)), pattern, question.getInteger(3)));
            }
            default -> throw new IllegalArgumentException("unknown question");
        };
    }

    private static JsonArray pack(HostStatus status, WireCodec wire) {
        JsonArray loads = new JsonArray();
        status.loads()
                .forEach((node, load) -> loads.add(JsonArray.of(
                        node,
                        load.tuples(),
                        load.claimed(),
                        load.delayed(),
                        load.dead(),
                        load.processes(),
                        load.actions(),
                        WireCodec.write(out -> wire.attributes(out, load.attributes())))));
        JsonArray traffic = new JsonArray();
        status.traffic()
                .forEach((link, count) ->
                        traffic.add(JsonArray.of(link.a().node(), link.b().node(), count)));
        JsonArray blocked = new JsonArray();
        status.blocked()
                .forEach(one -> blocked.add(JsonArray.of(
                        one.node().toString(),
                        one.place().line(),
                        one.action(),
                        one.why().name())));
        return JsonArray.of(status.name(), loads, traffic, blocked, status.blockedCount());
    }

    private HostStatus status(JsonArray packed) {
        List<Loc> nodes = engine.net().localities();
        WireCodec wire = new WireCodec(engine.net());
        Map<Integer, HostStatus.Load> loads = new HashMap<>();
        rows(packed, 1)
                .forEach(row -> loads.put(
                        row.getInteger(0),
                        new HostStatus.Load(
                                row.getLong(1),
                                row.getLong(2),
                                row.getLong(3),
                                row.getLong(4),
                                row.getLong(5),
                                row.getLong(6),
                                WireCodec.read(row.getBinary(7), wire::attributes))));
        Map<Link, Long> traffic = new HashMap<>();
        rows(packed, 2)
                .forEach(row -> traffic.put(
                        new Link(nodes.get(row.getInteger(0)), nodes.get(row.getInteger(1))), row.getLong(2)));
        List<BlockedProcess> blocked = rows(packed, 3)
                .map(row -> new BlockedProcess(
                        engine.net().locality(row.getString(0)),
                        new SourcePosition("", row.getInteger(1), 0, ""),
                        row.getString(2),
                        BlockedProcess.Why.valueOf(row.getString(3))))
                .toList();
        return new HostStatus(packed.getString(0), loads, traffic, blocked, packed.getLong(4));
    }

    private static JsonArray pack(EventLog.Page page) {
        JsonArray events = new JsonArray();
        page.events()
                .forEach(event -> events.add(
                        JsonArray.of(event.kind().name(), event.millis(), event.node(), event.text(), event.count())));
        return JsonArray.of(page.next(), page.millis(), events);
    }

    private static EventLog.Page page(JsonArray packed) {
        List<DashboardEvent> events = rows(packed, 2)
                .map(row -> new DashboardEvent(
                        DashboardEvent.Kind.valueOf(row.getString(0)),
                        row.getLong(1),
                        row.getString(2),
                        row.getString(3),
                        row.getLong(4)))
                .toList();
        return new EventLog.Page(packed.getLong(0), packed.getLong(1), events);
    }

    private static Stream<JsonArray> rows(JsonArray packed, int position) {
        JsonArray table = packed.getJsonArray(position);
        return IntStream.range(0, table.size()).mapToObj(table::getJsonArray);
    }
}
