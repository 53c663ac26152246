package org.klaim.net.internal.http.actions;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.klaim.internal.api.CallSubmitter;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionKinds;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.http.access.ActionRights;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.exchange.HttpExchanges;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.inspection.BlockingWork;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.metrics.ActionTimers;

/**
 * Performs the actions of HTTP requests, and answers them. Used on the gateway's event loop only.
 *
 * <p>A client that hangs up takes no tuple. While its action waits, the action is withdrawn. Once the action has taken
 * something, that goes back if the answer cannot be written. Only an answer that was written and then lost on its way
 * is beyond help here, which is what claims and idempotency keys are for.
 */
public final class PendingRequests {
    /** What a node on another host is given to answer, however soon the client wants to stop waiting. */
    private static final long ROUND_TRIP = 250 * Nanos.MILLISECOND;

    private static final long PROBE_TIME = 5_000 * Nanos.MILLISECOND;

    private final LiveEngine engine;
    private final Context context;
    private final int mostWaiting;
    private final ActionTimers timers;
    private final CallerCache callers;

    // Counted apart, so that takers can never crowd out the puts and commits that they wait for.
    private final Map<HttpServerResponse, CompletableFuture<ActionResult>> waitingForTuple = new HashMap<>();
    private final Map<HttpServerResponse, CompletableFuture<ActionResult>> waitingForNode = new HashMap<>();

    public PendingRequests(LiveEngine engine, Context context, int mostWaiting, ActionTimers timers) {
        this.engine = engine;
        this.context = context;
        this.mostWaiting = mostWaiting;
        this.timers = timers;
        callers = new CallerCache(engine);
    }

    /** How many requests wait. */
    public int size() {
        return waitingForTuple.size() + waitingForNode.size();
    }

    /** Performs an action at its own target, and answers unless the result fails. */
    Future<?> perform(Principal client, Action.Directed action, long timeout, HttpServerResponse response) {
        if (response.closed()) {
            return Future.succeededFuture();
        }
        ActionRights.require(client, action);
        Map<HttpServerResponse, CompletableFuture<ActionResult>> pending =
                ActionKinds.waitsForTuple(action) ? waitingForTuple : waitingForNode;
        if (pending.size() >= mostWaiting) {
            response.putHeader("Retry-After", "1");
            LimitException limit = new LimitException("too many requests wait", "http-max-waiting", mostWaiting);
            throw new HttpProblem(HttpProblem.UNAVAILABLE, limit.getMessage());
        }
        if (timeout == 0) {
            requireServing(action.target());
        }
        long startedAt = System.nanoTime();
        CallSubmitter caller = callers.at(action.target());
        long patience = effectiveTimeout(action, timeout);
        boolean checksReach =
                ActionKinds.waitsForTuple(action) && patience != Nanos.NEVER && !answersAtOnce(action.target());
        CompletableFuture<ActionResult> call = checksReach
                ? caller.submitOrWithdraw(action, patience)
                : caller.submit(action, patience, result -> result);
        Future<ActionResult> outcome;
        if (call.isDone() && !call.isCompletedExceptionally()) {
            // Answered after the event loop has read all ready sockets. Answers that leave together wake a client less
            // often.
            outcome = Future.future(answer -> context.runOnContext(unused -> answer.complete(call.resultNow())));
        } else {
            pending.put(response, call);
            response.closeHandler(closed -> call.cancel(false));
            outcome = Future.fromCompletionStage(call, context).andThen(done -> pending.remove(response));
            if (checksReach) {
                TimeoutConfirmation check = new TimeoutConfirmation(engine, action.target(), call, patience);
                outcome = outcome.andThen(done -> check.finish(done.result()));
            }
        }
        return outcome.compose(
                result -> {
                    Future<Void> written = answerOrFail(client, action, result, response);
                    timers.record(action, System.nanoTime() - startedAt);
                    return written.onFailure(lost -> caller.giveBack(action, result));
                },
                error -> call.isCancelled() ? Future.succeededFuture() : Future.failedFuture(error));
    }

    public void failAll(String reason) {
        Stream.concat(waitingForTuple.values().stream(), waitingForNode.values().stream())
                .toList()
                .forEach(call -> call.completeExceptionally(new HttpProblem(HttpProblem.UNAVAILABLE, reason)));
    }

    private long effectiveTimeout(Action.Directed action, long timeout) {
        if (timeout >= ROUND_TRIP) {
            return timeout;
        }
        Action.Directed plain = ActionKinds.unkeyed(action);
        if (timeout == 0 && (plain instanceof Action.Query || plain instanceof Action.Hold)) {
            return PROBE_TIME;
        }
        return answersAtOnce(action.target()) ? timeout : ROUND_TRIP;
    }

    /** Whether a node needs neither the network nor the log to answer. */
    private boolean answersAtOnce(Loc node) {
        return status(node).livesOn(engine.host()) && !engine.net().node(node).replicated();
    }

    private Future<Void> answerOrFail(
            Principal client, Action.Directed action, ActionResult result, HttpServerResponse response) {
        try {
            if (result != ActionResult.DONE) {
                // The right may have been revoked during the wait.
                ActionRights.require(client, action);
            }
            return answer(ActionKinds.unkeyed(action), result, response);
        } catch (HttpProblem problem) {
            return Future.failedFuture(problem);
        }
    }

    private Future<Void> answer(Action.Directed action, ActionResult result, HttpServerResponse response) {
        if (result == ActionResult.WITHDRAWN) {
            requireServing(action.target());
            if (!ActionKinds.waitsForTuple(action)) {
                throw new HttpProblem(
                        HttpProblem.UNAVAILABLE,
                        "node " + action.target() + " is full or did not answer in time"
                                + (action instanceof Action.Query || action instanceof Action.ReadAttributes
                                        ? ""
                                        : "; the action may still take effect"));
            }
        } else if (result == ActionResult.MISSED && action instanceof Action.Settle) {
            throw new HttpProblem(HttpProblem.CONFLICT, "the lease has lapsed, or was settled already");
        }
        JsonStreams.Content body = ResultJson.of(action, result);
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
        NodeStatus status = status(node);
        if (!status.up() || status.paused()) {
            throw new HttpProblem(HttpProblem.UNAVAILABLE, "node " + node + " is " + (status.up() ? "paused" : "down"));
        }
    }

    private NodeStatus status(Loc node) {
        return engine.fabric().snapshot().of(node);
    }
}
