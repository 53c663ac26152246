package org.klaim.net.internal.http.actions;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.model.Action;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.access.Right;
import org.klaim.net.internal.http.exchange.HttpExchanges;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.survey.BlockingWork;

/** The routes that act on the net. Each checks the client's right, and turns the request's JSON body into an action. */
public final class ActionRoutes {
    private static final Duration WAIT_FOR_TUPLE = Duration.ofSeconds(30);
    private static final Duration WAIT_FOR_NODE = Duration.ofSeconds(10);
    private static final Duration LEASE = Duration.ofSeconds(30);
    private static final String TIMEOUT = "timeout_ms";

    /** A larger body is parsed on a worker thread. For a smaller one, the hand-over would cost more than the parsing. */
    private static final int MOST_BYTES_ON_EVENT_LOOP = 16 << 10;

    private final LiveEngine engine;
    private final int mostBodyBytes;
    private final PendingRequests pending;

    private record TimedAction(Action.Directed action, long timeout) {}

    public ActionRoutes(LiveEngine engine, int mostBodyBytes, PendingRequests pending) {
        this.engine = engine;
        this.mostBodyBytes = mostBodyBytes;
        this.pending = pending;
    }

    public Future<?> out(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.OUT);
        return perform(
                request,
                client,
                node,
                List.of("tuple", TIMEOUT),
                body -> timed(new Action.Out(node, body.required("tuple", TupleValue.class)), body));
    }

    public Future<?> eval(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.EVAL);
        return perform(
                request,
                client,
                node,
                List.of("code", TIMEOUT),
                body -> timed(new Action.Eval(node, body.reader().code(body.required("code", String.class))), body));
    }

    public Future<?> query(RoutingContext request, Principal client, Action.Verb verb) {
        Loc node = node(request, client, verb.removes() ? Right.IN : Right.READ);
        return perform(request, client, node, List.of("template", TIMEOUT), body -> {
            long timeout = body.nanos(TIMEOUT, verb.waits() ? WAIT_FOR_TUPLE : WAIT_FOR_NODE);
            Action.Verb probe = verb.removes() ? Action.Verb.INP : Action.Verb.READP;
            Action.Verb used = verb.waits() && timeout == 0 ? probe : verb;
            return new TimedAction(
                    new Action.Query(used, node, body.required("template", TemplateValue.class)), timeout);
        });
    }

    public Future<?> claim(RoutingContext request, Principal client) {
        Loc node = node(request, client, Right.IN);
        return perform(
                request,
                client,
                node,
                List.of("template", TIMEOUT, "lease_ms"),
                body -> new TimedAction(
                        new Action.Claim(
                                node, body.required("template", TemplateValue.class), body.nanos("lease_ms", LEASE)),
                        body.nanos(TIMEOUT, WAIT_FOR_TUPLE)));
    }

    public Future<?> settle(RoutingContext request, Principal client, Action.Settlement how) {
        ClaimId claim = ClaimId.parse(requireNonNull(request.pathParam("id")), engine.net());
        // Clients often send one body to all three routes, so an empty 'tuples' passes everywhere.
        return perform(request, client, claim.where(), List.of("tuples", TIMEOUT), body -> {
            if (how != Action.Settlement.COMMIT && !body.tuples().isEmpty()) {
                throw new IllegalArgumentException("only a commit puts tuples");
            }
            return timed(new Action.Settle(how, claim.where(), claim.number(), body.tuples()), body);
        });
    }

    public Future<?> fault(RoutingContext request, Principal client) {
        client.requireFaults();
        RequestTupleReader reader = new RequestTupleReader(
                engine.net(), client, engine.net().localities().getFirst());
        return parse(request, reader, List.of("fault"), body -> {
                    RequestTupleReader.requireWorker();
                    return SnippetReader.fault(engine.net(), body.required("fault", String.class));
                })
                .compose(fault -> Future.fromCompletionStage(
                        engine.injectAsync(fault), request.vertx().getOrCreateContext()))
                .compose(applied -> HttpExchanges.noContent(request.response()));
    }

    /** Checks the right before the body is read, so that a client without it costs little and learns nothing. */
    private Loc node(RoutingContext request, Principal client, Right right) {
        Loc node = HttpExchanges.node(request, engine.net());
        client.require(right, node);
        return node;
    }

    /** For an action that waits for its node, but for no tuple. */
    private static TimedAction timed(Action.Directed action, RequestBody body) {
        return new TimedAction(action, body.nanos(TIMEOUT, WAIT_FOR_NODE));
    }

    private Future<?> perform(
            RoutingContext request,
            Principal client,
            Loc node,
            List<String> keys,
            Function<RequestBody, TimedAction> toAction) {
        return parse(request, new RequestTupleReader(engine.net(), client, node), keys, toAction)
                .compose(timed -> pending.perform(client, timed.action(), timed.timeout(), request.response()));
    }

    private <T> Future<T> parse(
            RoutingContext request, RequestTupleReader reader, List<String> keys, Function<RequestBody, T> convert) {
        return RequestBody.receive(request.request(), mostBodyBytes).compose(bytes -> {
            if (bytes.length() > MOST_BYTES_ON_EVENT_LOOP) {
                return parseOnWorker(request, bytes, reader, keys, convert);
            }
            try {
                return Future.succeededFuture(convert.apply(RequestBody.parse(bytes, keys, reader)));
            } catch (RequestTupleReader.NeedsWorker sourceText) {
                return parseOnWorker(request, bytes, reader, keys, convert);
            } catch (IOException e) {
                throw HttpProblem.of(e);
            }
        });
    }

    private static <T> Future<T> parseOnWorker(
            RoutingContext request,
            Buffer bytes,
            RequestTupleReader reader,
            List<String> keys,
            Function<RequestBody, T> convert) {
        return BlockingWork.run(
                request.vertx().getOrCreateContext(), () -> convert.apply(RequestBody.parse(bytes, keys, reader)));
    }
}
