package org.klaim.net.internal.http.views;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerResponse;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.klaim.internal.json.JsonStreams;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.access.Right;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.inspection.ClusterInspector;
import org.klaim.net.internal.inspection.DashboardEvent;

/**
 * Sends the net's events to the clients of {@code /v1/events}. Used on the gateway's event loop only.
 *
 * <p>While there are clients, events are fetched a few times a second and written to all streams. Nothing is queued for
 * a stream that does not keep up: it misses events, and is told how many once it reads again. A client may also poll for
 * the latest batches, as the dashboard does, because a browser gives all its tabs together only six connections.
 */
final class EventStreams {
    private static final int MOST_STREAMS = 256;
    private static final long PAUSE_MILLIS = 100;

    /** So that proxies keep a quiet stream open, and a client that has vanished is noticed. */
    private static final int ROUNDS_PER_HEARTBEAT = 100;

    /** For this many rounds after a poll, fetching goes on and batches are kept. */
    private static final int ROUNDS_KEPT = 30;

    private final Vertx vertx;
    private final ClusterInspector inspector;
    private final Map<HttpServerResponse, Stream> streams = new LinkedHashMap<>();
    private final Deque<Batch> recent = new ArrayDeque<>();
    private Promise<Void> nextRound = Promise.promise();
    private boolean fetching;
    private long rounds;
    private long polledUntil;

    /** @param before how many events came before this batch */
    private record Batch(long before, String text) {}

    /** The number of events so far, from 1, which is the id that a polling client sends back. */
    private long position = 1;

    private static final class Stream {
        final Principal client;
        long missed;

        Stream(Principal client) {
            this.client = client;
        }
    }

    EventStreams(Vertx vertx, ClusterInspector inspector) {
        this.vertx = vertx;
        this.inspector = inspector;
    }

    /** The answer begins once the hosts are listening, so the client misses nothing that it does after that. */
    Future<?> add(HttpServerResponse response, Principal client) {
        if (streams.size() >= MOST_STREAMS) {
            throw new HttpProblem(HttpProblem.UNAVAILABLE, "there are " + MOST_STREAMS + " event streams already");
        }
        streams.put(response, new Stream(client));
        response.setChunked(true)
                .putHeader("Content-Type", "text/event-stream")
                .closeHandler(closed -> streams.remove(response));
        Future<Void> listening = nextRound.future();
        startFetching();
        return listening.compose(unused -> response.write(": listening\n\n"));
    }

    /** Answers at once with the events after an id, and the id to send next time. The id 0 begins now. */
    Future<?> poll(HttpServerResponse response, long after) {
        polledUntil = rounds + ROUNDS_KEPT;
        startFetching();
        StringBuilder text = new StringBuilder();
        if (after > 0) {
            long lost = (recent.isEmpty() ? position : recent.getFirst().before()) - after;
            if (lost > 0) {
                text.append(frame(DashboardEvent.skipped(inspector.millis(), lost)));
            }
            recent.stream().filter(batch -> batch.before() >= after).forEach(batch -> text.append(batch.text()));
        }
        return response.putHeader("Content-Type", "text/event-stream").end(text + "id: " + position + "\n\n");
    }

    void close() {
        List.copyOf(streams.keySet()).forEach(HttpServerResponse::end);
        streams.clear();
        polledUntil = 0;
    }

    private void startFetching() {
        if (!fetching) {
            fetching = true;
            inspector.forgetEvents();
            fetch();
        }
    }

    private void fetch() {
        if (streams.isEmpty() && rounds >= polledUntil) {
            fetching = false;
            recent.clear();
            return;
        }
        Promise<Void> round = nextRound;
        nextRound = Promise.promise();
        inspector.events().otherwise(List.of()).onSuccess(events -> {
            vertx.setTimer(PAUSE_MILLIS, timer -> fetch());
            round.complete();
            rounds++;
            if (!events.isEmpty()) {
                String text = events.stream().map(EventStreams::frame).collect(Collectors.joining());
                long count = events.stream().mapToLong(DashboardEvent::count).sum();
                keep(text, count);
                deliver(text, count);
            } else if (rounds % ROUNDS_PER_HEARTBEAT == 0) {
                deliver(":\n\n", 0);
            }
        });
    }

    private void keep(String text, long count) {
        recent.add(new Batch(position, text));
        position += count;
        if (recent.size() > ROUNDS_KEPT) {
            recent.removeFirst();
        }
    }

    private void deliver(String text, long count) {
        Map.copyOf(streams).forEach((response, stream) -> {
            try {
                stream.client.requireEverywhere(Right.READ);
            } catch (HttpProblem revoked) {
                streams.remove(response);
                response.end();
                return;
            }
            if (response.writeQueueFull()) {
                stream.missed += count;
            } else {
                response.write(
                        stream.missed == 0
                                ? text
                                : frame(DashboardEvent.skipped(inspector.millis(), stream.missed)) + text);
                stream.missed = 0;
            }
        });
    }

    private static String frame(DashboardEvent event) {
        return "data: "
                + JsonStreams.text(json -> {
                    json.writeStartObject();
                    json.writeStringField("kind", event.kind().name().toLowerCase(Locale.ROOT));
                    json.writeNumberField("time_ms", event.millis());
                    if (event.kind() == DashboardEvent.Kind.SKIPPED) {
                        json.writeNumberField("count", event.count());
                    } else {
                        if (!event.node().isEmpty()) {
                            json.writeStringField("node", event.node());
                        }
                        json.writeStringField("text", event.text());
                    }
                    json.writeEndObject();
                })
                + "\n\n";
    }
}
