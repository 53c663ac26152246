package org.klaim.net.internal.http.actions;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.live.LiveEngine;

/**
 * Tells a wait that found no match from one that never reached its node. Used on the gateway's event loop only.
 *
 * <p>At its timeout such a call is withdrawn, and ends only once the node has confirmed that. A replicated node confirms
 * through the log, so its answer shows that it is still the owner. Without an answer, the call fails with 503.
 */
final class TimeoutConfirmation {
    private static final long CONFIRMATION_MILLIS = 2_000;

    private final LiveEngine engine;
    private final Loc node;
    private final CompletableFuture<ActionResult> call;
    private long timer;
    private @Nullable Endpoint asked;

    /** @param timeout that of the call, in nanoseconds */
    TimeoutConfirmation(LiveEngine engine, Loc node, CompletableFuture<ActionResult> call, long timeout) {
        this.engine = engine;
        this.node = node;
        this.call = call;
        timer = engine.vertx().setTimer(Math.ceilDiv(timeout, Nanos.MILLISECOND), id -> timedOut());
    }

    /** Ends the check with the call, and throws if the call was withdrawn from a life of the node that never had it. */
    void finish(@Nullable ActionResult result) {
        engine.vertx().cancelTimer(timer);
        if (result == ActionResult.WITHDRAWN && asked != null && !asked.equals(status().owner())) {
            throw unreached();
        }
    }

    private void timedOut() {
        NodeStatus status = status();
        asked = status.owner();
        if (status.up()
                && !status.paused()
                && (!isReplicated() || engine.health().hasMajority())) {
            timer = engine.vertx().setTimer(CONFIRMATION_MILLIS, id -> call.completeExceptionally(unreached()));
        } else {
            call.completeExceptionally(unreached());
        }
    }

    private HttpProblem unreached() {
        NodeStatus status = status();
        String problem = isReplicated() ? engine.health().problem() : null;
        String state = !status.up() ? " is down" : status.paused() ? " is paused" : " did not answer in time";
        return new HttpProblem(
                HttpProblem.UNAVAILABLE, "node " + node + state + (problem == null ? "" : ", because " + problem));
    }

    private boolean isReplicated() {
        return engine.net().node(node).replicated();
    }

    private NodeStatus status() {
        return engine.fabric().snapshot().of(node);
    }
}
