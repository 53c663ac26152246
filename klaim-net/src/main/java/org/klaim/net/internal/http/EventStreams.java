package org.klaim.net.internal.http;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.klaim.internal.json.JsonStreams;
import org.klaim.net.internal.survey.ClusterInspector;
import org.klaim.net.internal.survey.DashboardEvent;

/**
 * The clients of {@code /v1/events}. Used on the gateway's event loop only.
 *
 * <p>While there are any, events are fetched a few times a second and written to all of them. Nothing is queued for a
 * client that does not keep up: it misses events, and is told how many once it reads again.
 */
final class EventStreams {
    private static final int MOST_STREAMS = 256;
    private static final long PAUSE_MILLIS = 100;

    /** So that proxies keep a quiet stream open, and a client that has vanished is noticed. */
    private static final int ROUNDS_PER_HEARTBEAT = 100;

    private final Vertx vertx;
    private final ClusterInspector survey;
    private final Map<HttpServerResponse, Long> missed = new LinkedHashMap<>();
    private Promise<Void> nextRound = Promise.promise();
    private boolean fetching;
    private int rounds;

    EventStreams(Vertx vertx, ClusterInspector survey) {
        this.vertx = vertx;
        this.survey = survey;
    }

    /** The answer begins once the hosts are listening, so the client misses nothing that it does after that. */
    Future<?> add(HttpServerResponse response) {
        if (missed.size() >= MOST_STREAMS) {
            throw new HttpProblem(HttpProblem.UNAVAILABLE, "there are " + MOST_STREAMS + " event streams already");
        }
        missed.put(response, 0L);
        response.setChunked(true)
                .putHeader("Content-Type", "text/event-stream")
                .closeHandler(closed -> missed.remove(response));
        Future<Void> listening = nextRound.future();
        if (!fetching) {
            fetching = true;
            survey.forgetEvents();
            fetch();
        }
        return listening.compose(unused -> response.write(": listening\n\n"));
    }

    void close() {
        List.copyOf(missed.keySet()).forEach(HttpServerResponse::end);
        missed.clear();
    }

    private void fetch() {
        if (missed.isEmpty()) {
            fetching = false;
            return;
        }
        Promise<Void> round = nextRound;
        nextRound = Promise.promise();
        survey.events().otherwise(List.of()).onSuccess(events -> {
            vertx.setTimer(PAUSE_MILLIS, timer -> fetch());
            round.complete();
            if (!events.isEmpty() || ++rounds % ROUNDS_PER_HEARTBEAT == 0) {
                deliver(events);
            }
        });
    }

    private void deliver(List<DashboardEvent> events) {
        String text = events.isEmpty()
                ? ":\n\n"
                : events.stream().map(EventStreams::frame).collect(Collectors.joining());
        for (HttpServerResponse response : List.copyOf(missed.keySet())) {
            long before = missed.getOrDefault(response, 0L);
            if (response.writeQueueFull()) {
                missed.replace(
                        response,
                        before
                                + events.stream()
                                        .mapToLong(DashboardEvent::count)
                                        .sum());
            } else {
                missed.replace(response, 0L);
                response.write(before == 0 ? text : frame(DashboardEvent.skipped(survey.millis(), before)) + text);
            }
        }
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
