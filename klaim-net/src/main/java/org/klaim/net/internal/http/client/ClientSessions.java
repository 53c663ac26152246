package org.klaim.net.internal.http.client;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.wire.ClientProtocol;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.metrics.ActionTimers;

/** The route that upgrades a connection for {@code klaim-client}, and the open sessions. Used on the gateway's event loop only. */
public final class ClientSessions {
    final LiveEngine engine;
    final Context context;
    final Bounds bounds;
    final ActionTimers timers;

    private final Set<ClientSession> open = new HashSet<>();
    private long lastHeartbeat = System.nanoTime();

    /** For each session: the size of a request, the calls that wait for a tuple, and how long its client may be silent. */
    public record Bounds(int requestBytes, int waiting, Duration idle) {}

    public ClientSessions(LiveEngine engine, Context context, Bounds bounds, ActionTimers timers) {
        this.engine = engine;
        this.context = context;
        this.bounds = bounds;
        this.timers = timers;
        long idleBeats = Math.max(5, Nanos.of(bounds.idle()) / Nanos.MILLISECOND / ClientProtocol.HEARTBEAT_MILLIS);
        context.owner().setPeriodic(ClientProtocol.HEARTBEAT_MILLIS, timer -> {
            if (wasFrozen()) {
                closeAll();
            }
            lastHeartbeat = System.nanoTime();
            List.copyOf(open).forEach(session -> session.heartbeat(idleBeats));
        });
    }

    /** Whether this JVM stood still for so long that nodes may have forgotten the keys of the requests in its sockets. */
    boolean wasFrozen() {
        return System.nanoTime() - lastHeartbeat
                > TimeUnit.SECONDS.toNanos(engine.net().limits().keySeconds()) / 2;
    }

    public Future<?> upgrade(RoutingContext routing, Principal client) {
        HttpServerRequest request = routing.request();
        if (!ClientProtocol.NAME.equals(request.getHeader("Upgrade"))) {
            request.response().putHeader("Upgrade", ClientProtocol.NAME);
            throw new HttpProblem(
                    HttpProblem.UPGRADE_REQUIRED,
                    "this route is for a klaim-client that speaks " + ClientProtocol.NAME);
        }
        request.response().putHeader("Connection", "Upgrade").putHeader("Upgrade", ClientProtocol.NAME);
        return request.toNetSocket().onSuccess(socket -> {
            ClientSession session = new ClientSession(this, socket, client);
            open.add(session);
            socket.closeHandler(closed -> {
                session.close();
                open.remove(session);
            });
        });
    }

    /** How many calls of clients wait. */
    public int waiting() {
        return open.stream().mapToInt(ClientSession::waiting).sum();
    }

    /** Drops all sessions, whose clients then move to another host. */
    public void closeAll() {
        List.copyOf(open).forEach(ClientSession::close);
    }
}
