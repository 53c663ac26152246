package org.klaim.net.internal.http.actions;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerResponse;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.CallSubmitter;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.json.JsonValueWriter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.http.access.ActionRights;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.exchange.HttpExchanges;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.survey.BlockingWork;

/**
 * The requests whose actions are under way. Used on the gateway's event loop only.
 *
 * <p>A client that hangs up takes no tuple. While its action waits, the action is withdrawn. Once the action has taken
 * something, that goes back if the answer cannot be written. Only an answer that was written and then lost on its way
 * is beyond help, which is what claims are for.
 */
public final class PendingRequests {
    /** What a node on another host is given to answer, however soon the client wants to stop waiting. */
    private static final long ROUND_TRIP = 250 * Nanos.MILLISECOND;

    private static final long PROBE_TIME = 5_000 * Nanos.MILLISECOND;

    private final LiveEngine engine;
    private final Context context;
    private final int mostWaiting;

    // Counted apart, so that takers can never crowd out the puts and commits that they wait for.
    private final Map<HttpServerResponse, CompletableFuture<ActionResult>> waitingForTuple = new ConcurrentHashMap<>();
    private final Map<HttpServerResponse, CompletableFuture<ActionResult>> waitingForNode = new ConcurrentHashMap<>();

    public PendingRequests(LiveEngine engine, Context context, int mostWaiting) {
        this.engine = engine;
        this.context = context;
        this.mostWaiting = mostWaiting;
    }

    /** How many requests wait. Any thread may ask. */
    public int size() {
        return waitingForTuple.size() + waitingForNode.size();
    }

    /** Performs an action at its own target, and answers unless the result fails. */
    Future<?> perform(Principal client, Action.Directed action, long timeout, HttpServerResponse response) {
        if (response.closed()) {
            return Future.succeededFuture();
        }
        Map<HttpServerResponse, CompletableFuture<ActionResult>> pending =
                waitsForTuple(action) ? waitingForTuple : waitingForNode;
        if (pending.size() >= mostWaiting) {
            response.putHeader("Retry-After", "1");
            LimitException limit = new LimitException("too many requests wait", "http-max-waiting", mostWaiting);
            throw new HttpProblem(HttpProblem.UNAVAILABLE, limit.getMessage());
        }
        if (timeout == 0) {
            requireServing(action.target());
        }
        CallSubmitter caller = engine.caller(action.target());
        CompletableFuture<ActionResult> call =
                caller.submit(action, effectiveTimeout(action, timeout), result -> result);
        pending.put(response, call);
        response.closeHandler(closed -> call.cancel(false));
        return Future.fromCompletionStage(call, context)
                .andThen(outcome -> pending.remove(response))
                .compose(
                        result -> Future.succeededFuture()
                                .compose(unused -> {
                                    // The right may have been revoked during the wait.
                                    ActionRights.require(client, action);
                                    return answer(action, result, response);
                                })
                                .onFailure(lost -> caller.giveBack(action, result)),
                        error -> call.isCancelled() ? Future.succeededFuture() : Future.failedFuture(error));
    }

    public void failAll(String reason) {
        Stream.concat(waitingForTuple.values().stream(), waitingForNode.values().stream())
                .forEach(call -> call.completeExceptionally(new HttpProblem(HttpProblem.UNAVAILABLE, reason)));
    }

    private static boolean waitsForTuple(Action action) {
        return action instanceof Action.Claim
                || (action instanceof Action.Query query && query.verb().waits());
    }

    private long effectiveTimeout(Action.Directed action, long timeout) {
        if (timeout == 0 && action instanceof Action.Query) {
            return PROBE_TIME;
        }
        boolean local = engine.fabric().situation().of(action.target()).livesOn(engine.host())
                && !engine.net().node(action.target()).replicated();
        return local ? timeout : Math.max(timeout, ROUND_TRIP);
    }

    private Future<Void> answer(Action.Directed action, ActionResult result, HttpServerResponse response) {
        if (result.equals(ActionResult.WITHDRAWN)) {
            requireServing(action.target());
            if (!waitsForTuple(action)) {
                throw new HttpProblem(
                        HttpProblem.UNAVAILABLE,
                        "node " + action.target() + " is full or did not answer in time"
                                + (action instanceof Action.Query ? "" : "; the action may still take effect"));
            }
        } else if (result.equals(ActionResult.MISSED) && action instanceof Action.Settle) {
            throw new HttpProblem(HttpProblem.CONFLICT, "the claim has lapsed, or was settled already");
        }
        JsonStreams.Content body = body(action, result);
        if (body == null) {
            return HttpExchanges.noContent(response);
        }
        Future<String> text = result instanceof ActionResult.FoundAll
                ? BlockingWork.run(context, () -> JsonStreams.text(body))
                : Future.succeededFuture(JsonStreams.text(body));
        return text.compose(json -> response.closed()
                ? Future.failedFuture(new HttpProblem(HttpProblem.BAD_REQUEST, "the client has gone"))
                : HttpExchanges.json(response, json)
                        .recover(lost ->
                                Future.failedFuture(new HttpProblem(HttpProblem.BAD_REQUEST, lost.getMessage()))));
    }

    private void requireServing(Loc node) {
        NodeStatus status = engine.fabric().situation().of(node);
        if (!status.up() || status.paused()) {
            throw new HttpProblem(HttpProblem.UNAVAILABLE, "node " + node + " is " + (status.up() ? "paused" : "down"));
        }
    }

    private static JsonStreams.@Nullable Content body(Action.Directed action, ActionResult result) {
        return switch (result) {
            case ActionResult.Found found ->
                json -> {
                    json.writeStartObject();
                    json.writeFieldName("tuple");
                    JsonValueWriter.tuple(json, found.tupleValue());
                    json.writeEndObject();
                };
            case ActionResult.Leased leased ->
                json -> {
                    json.writeStartObject();
                    json.writeFieldName("tuple");
                    JsonValueWriter.tuple(json, leased.tupleValue());
                    json.writeStringField("claim", new ClaimId(action.target(), leased.claim()).toString());
                    json.writeEndObject();
                };
            case ActionResult.FoundAll all ->
                json -> {
                    json.writeStartObject();
                    json.writeFieldName("tuples");
                    JsonValueWriter.tuples(
                            json,
                            all.matches().stream()
                                    .map(ActionResult.Found::tupleValue)
                                    .toList());
                    json.writeEndObject();
                };
            default -> null;
        };
    }
}
