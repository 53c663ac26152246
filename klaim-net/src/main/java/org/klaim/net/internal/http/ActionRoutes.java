package org.klaim.net.internal.http;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.model.Action;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.net.internal.live.LiveEngine;

/** The routes that act on the net. Each turns a body into an action, off the event loop. */
final class ActionRoutes {
    private static final Duration WAIT_FOR_TUPLE = Duration.ofSeconds(30);
    private static final Duration WAIT_FOR_NODE = Duration.ofSeconds(10);
    private static final Duration LEASE = Duration.ofSeconds(30);
    private static final String TIMEOUT = "timeout_ms";

    private final LiveEngine engine;
    private final GatewaySettings settings;
    private final RequestTupleReader terms;
    private final PendingRequests exchanges;

    private record Order(Action.Directed action, long timeout) {}

    ActionRoutes(LiveEngine engine, GatewaySettings settings, PendingRequests exchanges) {
        this.engine = engine;
        this.settings = settings;
        this.exchanges = exchanges;
        terms = new RequestTupleReader(engine.net(), settings);
    }

    Future<?> out(RoutingContext request) {
        Loc node = Routes.node(request, engine.net());
        return act(
                request,
                List.of("tuple", TIMEOUT),
                body -> prompt(new Action.Out(node, sentFrom(node, body.required("tuple", TupleValue.class))), body));
    }

    Future<?> eval(RoutingContext request) {
        terms.requireEval();
        Loc node = Routes.node(request, engine.net());
        return act(
                request,
                List.of("code", TIMEOUT),
                body -> prompt(new Action.Eval(node, terms.code(body.required("code", String.class))), body));
    }

    Future<?> query(RoutingContext request, Action.Verb verb) {
        Loc node = Routes.node(request, engine.net());
        return act(request, List.of("template", TIMEOUT), body -> {
            long timeout = body.nanos(TIMEOUT, verb.waits() ? WAIT_FOR_TUPLE : WAIT_FOR_NODE);
            Action.Verb probe = verb.removes() ? Action.Verb.INP : Action.Verb.READP;
            Action.Verb used = verb.waits() && timeout == 0 ? probe : verb;
            return new Order(new Action.Query(used, node, body.required("template", TemplateValue.class)), timeout);
        });
    }

    Future<?> claim(RoutingContext request) {
        Loc node = Routes.node(request, engine.net());
        return act(
                request,
                List.of("template", TIMEOUT, "lease_ms"),
                body -> new Order(
                        new Action.Claim(
                                node, body.required("template", TemplateValue.class), body.nanos("lease_ms", LEASE)),
                        body.nanos(TIMEOUT, WAIT_FOR_TUPLE)));
    }

    Future<?> settle(RoutingContext request, Action.Settlement how) {
        ClaimId claim = ClaimId.parse(requireNonNull(request.pathParam("id")), engine.net());
        // Clients often send one body to all three routes, so an empty 'tuples' passes everywhere.
        return act(request, List.of("tuples", TIMEOUT), body -> {
            if (how != Action.Settlement.COMMIT && !body.tuples().isEmpty()) {
                throw new IllegalArgumentException("only a commit puts tuples");
            }
            List<TupleValue> results = body.tuples().stream()
                    .map(tuple -> sentFrom(claim.where(), tuple))
                    .toList();
            return prompt(new Action.Settle(how, claim.where(), claim.number(), results), body);
        });
    }

    Future<?> fault(RoutingContext request) {
        settings.require(GatewaySettings.Permission.FAULTS, "faults");
        return read(
                        request,
                        List.of("fault"),
                        body -> SnippetReader.fault(engine.net(), body.required("fault", String.class)))
                .compose(fault -> Future.fromCompletionStage(
                        engine.injectAsync(fault), request.vertx().getOrCreateContext()))
                .compose(applied -> Routes.noContent(request.response()));
    }

    /** Code in a tuple is closed at its sender. */
    private static TupleValue sentFrom(Loc sender, TupleValue tuple) {
        return TupleValue.of(tuple.fields().stream()
                .map(field -> ValueRewriter.closed(field, sender))
                .toArray());
    }

    private static Order prompt(Action.Directed action, RequestBody body) {
        return new Order(action, body.nanos(TIMEOUT, WAIT_FOR_NODE));
    }

    private Future<?> act(RoutingContext request, List<String> keys, Function<RequestBody, Order> meaning) {
        return read(request, keys, meaning)
                .compose(order -> exchanges.perform(order.action(), order.timeout(), request.response()));
    }

    private <T> Future<T> read(RoutingContext request, List<String> keys, Function<RequestBody, T> meaning) {
        return RequestBody.receive(request.request(), settings.mostBodyBytes())
                .compose(bytes -> request.vertx()
                        .executeBlocking(() -> meaning.apply(RequestBody.parse(bytes, keys, terms)), false));
    }
}
