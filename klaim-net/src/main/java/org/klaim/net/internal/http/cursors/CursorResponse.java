package org.klaim.net.internal.http.cursors;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.CallSubmitter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.CursorEntry;
import org.klaim.internal.model.Nanos;
import org.klaim.net.internal.http.access.ActionRights;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.inspection.BlockingWork;

/**
 * Streams one cursor of a node into an HTTP response. Used on the gateway's event loop only.
 *
 * <p>The next page is fetched when the last has been written. So a slow reader costs the gateway one page, and it is the
 * node that decides when a reader has fallen too far behind.
 */
final class CursorResponse {
    private static final long OPEN_TIMEOUT = 10_000 * Nanos.MILLISECOND;

    /** A page with more entries is turned into text on a worker thread. */
    private static final int MOST_ENTRIES_ON_EVENT_LOOP = 16;

    /** The text of a stream. Any part may be empty. */
    interface Format {
        String contentType();

        String begin();

        String entries(List<CursorEntry> entries);

        String end(long entries);

        /** Keeps a quiet stream open. */
        String heartbeat();

        /** How the stream tells that it broke off; null to drop the connection instead. */
        @Nullable
        String error(String detail);

        /** How long a page may take to come. */
        long fetchTimeout();
    }

    private final Context context;
    private final CallSubmitter caller;
    private final Principal client;
    private final Action.Directed opening;
    private final HttpServerResponse response;
    private final Format format;
    private final Promise<Void> ended = Promise.promise();
    private @Nullable CompletableFuture<ActionResult> pending;
    private long cursor = -1;
    private long position;
    private int stalledHeartbeats;

    CursorResponse(
            Context context,
            CallSubmitter caller,
            Principal client,
            Action.Directed opening,
            HttpServerResponse response,
            Format format) {
        this.context = context;
        this.caller = caller;
        this.client = client;
        this.opening = opening;
        this.response = response;
        this.format = format;
    }

    /** Completes when the stream has ended, and fails if it could not begin. */
    Future<Void> start() {
        response.closeHandler(closed -> release());
        fetch(opening, OPEN_TIMEOUT);
        return ended.future();
    }

    /** Also ends a stream whose token has lost its right, or whose reader has taken nothing for this many calls. */
    void heartbeat(int mostStalled) {
        try {
            ActionRights.require(client, opening);
        } catch (HttpProblem revoked) {
            fail(revoked);
            return;
        }
        stalledHeartbeats = response.writeQueueFull() ? stalledHeartbeats + 1 : 0;
        if (stalledHeartbeats > mostStalled) {
            release();
            response.reset();
        } else if (stalledHeartbeats == 0
                && response.headWritten()
                && !format.heartbeat().isEmpty()) {
            response.write(format.heartbeat());
        }
    }

    void fail(Throwable error) {
        if (ended.future().isComplete()) {
            return;
        }
        if (!response.headWritten()) {
            ended.fail(error);
        } else {
            String last = format.error(String.valueOf(HttpProblem.of(error).getMessage()));
            if (last == null) {
                response.reset();
            } else {
                response.end(last);
            }
        }
        release();
    }

    private void fetch(Action.Directed action, long timeout) {
        pending = caller.submit(action, timeout, result -> result);
        Future.fromCompletionStage(pending, context).compose(this::write).onFailure(this::fail);
    }

    private Future<?> write(ActionResult result) {
        if (!(result instanceof ActionResult.Page page)) {
            throw new HttpProblem(
                    HttpProblem.UNAVAILABLE, "node " + opening.target() + " is down, or did not answer in time");
        }
        cursor = page.cursor();
        if (ended.future().isComplete()) {
            release();
            return Future.succeededFuture();
        }
        ActionRights.require(client, opening);
        position += page.entries().size();
        Future<String> text = page.entries().size() <= MOST_ENTRIES_ON_EVENT_LOOP
                ? Future.succeededFuture(format.entries(page.entries()))
                : BlockingWork.run(context, () -> format.entries(page.entries()));
        return text.compose(
                entries -> ended.future().isComplete() ? Future.<Void>succeededFuture() : send(entries, page.last()));
    }

    private Future<Void> send(String entries, boolean last) {
        String text = entries;
        if (!response.headWritten()) {
            response.setChunked(true).putHeader("Content-Type", format.contentType());
            text = format.begin() + entries;
        }
        if (last) {
            release();
            return response.end(text + format.end(position));
        }
        // Through the event loop's queue, since a long export of a local node would otherwise recurse.
        return response.write(text)
                .onSuccess(written -> context.runOnContext(unused -> {
                    if (!ended.future().isComplete()) {
                        fetch(new Action.Fetch(opening.target(), cursor, position), format.fetchTimeout());
                    }
                }));
    }

    private void release() {
        ended.tryComplete();
        if (pending != null) {
            pending.cancel(false);
        }
        if (cursor >= 0) {
            caller.sendBack(new Action.CloseCursor(opening.target(), cursor));
            cursor = -1;
        }
    }
}
