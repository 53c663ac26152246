package org.klaim.net.internal.http.actions;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.model.RetryPolicy;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.access.Right;
import org.klaim.net.internal.http.exchange.HttpExchanges;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.inspection.BlockingWork;
import org.klaim.net.internal.live.LiveEngine;

/** The routes that act on the net. Each checks the client's right, and turns the request's body into an action. */
public final class ActionRoutes {
    private static final long WAIT_FOR_TUPLE = Nanos.of(Duration.ofSeconds(30));
    private static final long WAIT_FOR_NODE = Nanos.of(Duration.ofSeconds(10));
    private static final long LEASE = Nanos.of(Duration.ofSeconds(30));
    private static final String TIMEOUT = "timeout_ms";
    private static final int LONGEST_KEY = 255;

    /** A larger body is parsed on a worker thread. For a smaller one, the hand-over would cost more than the parsing. */
    private static final int MOST_BYTES_ON_EVENT_LOOP = 16 << 10;

    private final LiveEngine engine;
    private final Context context;
    private final int mostBodyBytes;
    private final PendingRequests pending;

    private record TimedAction(Action.Directed action, long timeout) {}

    private interface Parser<T> {
        T parse(Buffer body) throws IOException;
    }

    public ActionRoutes(LiveEngine engine, Context context, int mostBodyBytes, PendingRequests pending) {
        this.engine = engine;
        this.context = context;
        this.mostBodyBytes = mostBodyBytes;
        this.pending = pending;
    }

    public Future<?> out(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.OUT);
        return performJson(request, client, node, List.of("tuple", "tuples", "ttl_ms", "delay_ms", TIMEOUT), body -> {
            TupleTerms terms = new TupleTerms(body.nanos("delay_ms", 0), body.nanos("ttl_ms", Nanos.NEVER), 0);
            if (body.has("tuple") && body.has("tuples")) {
                throw new IllegalArgumentException("give either 'tuple' or 'tuples'");
            }
            List<TupleValue> tuples =
                    body.has("tuples") ? body.tuples() : List.of(body.required("tuple", TupleValue.class));
            return timed(
                    tuples.size() == 1 && terms.isNone()
                            ? new Action.Out(node, tuples.getFirst())
                            : put(
                                    node,
                                    tuples.stream()
                                            .map(tuple -> new TupleEntry(tuple, terms))
                                            .toList()),
                    body);
        });
    }

    /** Puts the tuples on some lines of a dump, all or none. */
    public Future<?> load(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.OUT);

        RequestTupleReader reader = new RequestTupleReader(engine.net(), client, node);
        return perform(
                request,
                client,
                body -> new TimedAction(
                        put(node, reader.dumpLines(body.toString(StandardCharsets.UTF_8))), WAIT_FOR_TUPLE));
    }

    public Future<?> hold(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.OUT);
        return performJson(request, client, node, List.of("tuple", "unless", "lease_ms", TIMEOUT), body -> {
            TemplateValue unless = body.has("unless") ? body.required("unless", TemplateValue.class) : null;
            long timeout = body.nanos(TIMEOUT, unless == null ? WAIT_FOR_NODE : WAIT_FOR_TUPLE);
            TupleValue tuple = body.required("tuple", TupleValue.class);
            return new TimedAction(
                    new Action.Hold(node, tuple, body.nanos("lease_ms", LEASE), unless, timeout > 0), timeout);
        });
    }

    public Future<?> eval(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.EVAL);
        return performJson(
                request,
                client,
                node,
                List.of("code", TIMEOUT),
                body -> timed(new Action.Eval(node, body.reader().code(body.required("code", String.class))), body));
    }

    public Future<?> query(RoutingContext request, Principal client, Action.Verb verb) {
        Loc node = node(request, client, verb.removes() ? Right.IN : Right.READ);
        return performJson(request, client, node, List.of("template", TIMEOUT), body -> {
            long timeout = body.nanos(TIMEOUT, verb.waits() ? WAIT_FOR_TUPLE : WAIT_FOR_NODE);
            Action.Verb probe = verb.removes() ? Action.Verb.INP : Action.Verb.READP;
            Action.Verb used = verb.waits() && timeout == 0 ? probe : verb;
            return new TimedAction(
                    new Action.Query(used, node, body.required("template", TemplateValue.class)), timeout);
        });
    }

    public Future<?> claim(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.IN);
        return performJson(
                request,
                client,
                node,
                List.of("template", TIMEOUT, "lease_ms"),
                body -> new TimedAction(
                        new Action.Claim(
                                node, body.required("template", TemplateValue.class), body.nanos("lease_ms", LEASE)),
                        body.nanos(TIMEOUT, WAIT_FOR_TUPLE)));
    }

    public Future<?> send(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.OUT);
        return performJson(request, client, node, List.of("tuple", "to", TIMEOUT), body -> {
            AttributeExpr to = body.reader()
                    .predicate(body.has("to") ? body.required("to", String.class) : null, request.response());
            return timed(new Action.Delegate(node, Action.Send.of(body.required("tuple", TupleValue.class), to)), body);
        });
    }

    public Future<?> set(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.OUT);
        return performJson(
                request,
                client,
                node,
                List.of("attributes", TIMEOUT),
                body -> timed(new Action.Delegate(node, body.required("attributes", Action.Await.class)), body));
    }

    public Future<?> attributes(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.READ);
        return pending.perform(client, new Action.ReadAttributes(node), WAIT_FOR_NODE, request.response());
    }

    /** Ends or renews a claim or a hold. */
    public Future<?> settle(RoutingContext request, Principal client, Action.Settlement how) {
        LeaseId lease = LeaseId.parse(requireNonNull(request.pathParam("id")), engine.net());
        // Clients often send one body to all these routes, so an empty 'tuples' passes everywhere.
        List<String> keys = how == Action.Settlement.RELEASE
                ? List.of("tuples", "delay_ms", "reason", TIMEOUT)
                : List.of("tuples", TIMEOUT);
        return performJson(request, client, lease.where(), keys, body -> {
            if (how != Action.Settlement.COMMIT && !body.tuples().isEmpty()) {
                throw new IllegalArgumentException("only a commit puts tuples");
            }
            long delay = body.nanos("delay_ms", Action.Settle.BACKOFF);
            String reason = body.has("reason") ? RetryPolicy.clipped(body.required("reason", String.class)) : "";
            return timed(new Action.Settle(how, lease.where(), lease.number(), body.tuples(), delay, reason), body);
        });
    }

    public Future<?> fault(RoutingContext request, Principal client) {
        client.requireFaults();
        RequestTupleReader reader = new RequestTupleReader(
                engine.net(), client, engine.net().localities().getFirst());
        return parse(request, bytes -> {
                    RequestTupleReader.requireWorker();
                    return SnippetReader.fault(
                            engine.net(),
                            RequestBody.parse(bytes, List.of("fault"), reader).required("fault", String.class));
                })
                .compose(fault -> Future.fromCompletionStage(engine.injectAsync(fault), context))
                .compose(applied -> HttpExchanges.noContent(request.response()));
    }

    /** Checks the right before the body is read, so that a client without it costs little and learns nothing. */
    private Loc node(RoutingContext request, Principal client, Right right) {
        Loc node = HttpExchanges.node(request, engine.net());
        client.require(right, node);
        return node;
    }

    private Action.Put put(Loc node, List<TupleEntry> entries) {
        engine.net()
                .limits()
                .weighTogether(
                        "the tuples of one out",
                        entries.stream().map(TupleEntry::tupleValue).toList());
        return new Action.Put(node, entries);
    }

    /** For an action that waits for its node, but for no tuple. */
    private static TimedAction timed(Action.Directed action, RequestBody body) {
        return new TimedAction(action, body.nanos(TIMEOUT, WAIT_FOR_NODE));
    }

    private Future<?> performJson(
            RoutingContext request,
            Principal client,
            Loc node,
            List<String> keys,
            Function<RequestBody, TimedAction> toAction) {
        RequestTupleReader reader = new RequestTupleReader(engine.net(), client, node);
        return perform(request, client, bytes -> toAction.apply(RequestBody.parse(bytes, keys, reader)));
    }

    private Future<?> perform(RoutingContext request, Principal client, Parser<TimedAction> parser) {
        String key = request.request().getHeader("Idempotency-Key");
        return parse(request, key == null ? parser : keyed(parser, key, request.normalizedPath(), client))
                .compose(timed -> pending.perform(client, timed.action(), timed.timeout(), request.response()));
    }

    /** A repeat must have the same route and the same bytes. The key may be in quotes, as the IETF's draft writes it. */
    private static Parser<TimedAction> keyed(Parser<TimedAction> parser, String header, String path, Principal client) {
        String key = header.replaceFirst("^\"(.*)\"$", "$1");
        if (key.isEmpty() || key.length() > LONGEST_KEY) {
            throw new IllegalArgumentException("an Idempotency-Key has from 1 to " + LONGEST_KEY + " characters");
        }
        String route = path.substring(path.lastIndexOf('/'));
        return bytes -> {
            TimedAction timed = parser.parse(bytes);
            String lease = timed.action() instanceof Action.Settle settle ? " " + settle.claim() : "";
            RequestKey name = RequestKey.of(key, route + lease + "\n" + bytes.toString(StandardCharsets.ISO_8859_1));
            return new TimedAction(new Action.Keyed(client.scoped(name), timed.action()), timed.timeout());
        };
    }

    private <T> Future<T> parse(RoutingContext request, Parser<T> parser) {
        return RequestBody.receive(request.request(), mostBodyBytes).compose(bytes -> {
            if (bytes.length() > MOST_BYTES_ON_EVENT_LOOP) {
                return BlockingWork.run(context, () -> parser.parse(bytes));
            }
            try {
                return Future.succeededFuture(parser.parse(bytes));
            } catch (RequestTupleReader.NeedsWorker sourceText) {
                return BlockingWork.run(context, () -> parser.parse(bytes));
            } catch (IOException e) {
                throw HttpProblem.of(e);
            }
        });
    }
}
