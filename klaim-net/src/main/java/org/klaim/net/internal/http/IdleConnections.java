package org.klaim.net.internal.http;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;

/**
 * Closes HTTP connections on which the client has been silent for too long. Used on the gateway's event loop only.
 *
 * <p>Vert.x's own idle timeout would also close a connection whose request waits for a tuple. Here a connection is busy
 * while the gateway owes it an answer, or while a body keeps arriving.
 */
final class IdleConnections {
    private static final int SWEEPS_PER_TIMEOUT = 4;

    private final Map<HttpConnection, Activity> open = new HashMap<>();

    private static final class Activity {
        @Nullable
        HttpServerRequest latest;

        long bytesRead;
        int idleSweeps;

        boolean isBusy() {
            if (latest == null) {
                return false;
            }
            long before = bytesRead;
            bytesRead = latest.bytesRead();
            return bytesRead != before
                    || (latest.isEnded() && !latest.response().ended());
        }
    }

    IdleConnections(Vertx vertx, Duration timeout) {
        vertx.setPeriodic(Math.max(1, Nanos.of(timeout) / Nanos.MILLISECOND / SWEEPS_PER_TIMEOUT), timer -> sweep());
    }

    void opened(HttpConnection connection) {
        open.put(connection, new Activity());
        connection.closeHandler(closed -> forget(connection));
    }

    void requested(HttpServerRequest request) {
        Activity activity = open.get(request.connection());
        if (activity != null) {
            activity.latest = request;
            activity.idleSweeps = 0;
        }
    }

    /** For a connection that has closed, or no longer speaks HTTP. */
    void forget(HttpConnection connection) {
        open.remove(connection);
    }

    private void sweep() {
        for (Map.Entry<HttpConnection, Activity> entry : List.copyOf(open.entrySet())) {
            Activity activity = entry.getValue();
            if (activity.isBusy()) {
                activity.idleSweeps = 0;
            } else if (++activity.idleSweeps > SWEEPS_PER_TIMEOUT) {
                entry.getKey().close();
            }
        }
    }
}
