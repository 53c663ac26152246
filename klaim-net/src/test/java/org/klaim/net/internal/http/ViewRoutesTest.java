package org.klaim.net.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.json.JsonObject;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.klaim.Formal;
import org.klaim.Space;
import org.klaim.net.Host;

class ViewRoutesTest {
    private final GatewayFixture fixture = GatewayFixture.with(http -> http.allowFaults());
    private final Space a = fixture.host.space("a");

    @AfterEach
    void stop() {
        fixture.close();
    }

    @Test
    void theNetShowsNodesLinksTrafficAndWhoIsBlocked() throws InterruptedException {
        a.at("b").out(1);
        fixture.post("faults", "{'fault':'cut a -- b'}");
        CompletableFuture<?> stuck = a.at("b").async().out(2);
        fixture.post("faults", "{'fault':'pause b'}");

        JsonObject net = fixture.get("/v1/net").json();

        assertThat(stuck).isNotDone();
        assertThat(net.getJsonArray("links").encode())
                .isEqualTo("[{\"a\":\"a\",\"b\":\"b\",\"count\":0,\"declared\":1,\"actions\":1}]");
        assertThat(net.getJsonArray("nodes").getJsonObject(1).getMap())
                .containsEntry("state", "paused")
                .containsEntry("tuples", 1);
        assertThat(net.getJsonArray("blocked").encode())
                .isEqualTo("[{\"node\":\"a\",\"line\":0,\"action\":\"out(2)@b\",\"why\":\"no link\"}]");
    }

    @Test
    void aSpaceCanBeInspectedThroughATemplate() throws InterruptedException {
        for (Object field : List.of(1, "one", 2, 3)) {
            a.out(field);
        }

        assertThat(fixture.get("/v1/nodes/a/tuples?limit=2&template=(!n:int)").body())
                .isEqualTo("{\"tuples\":[[1],[2]],\"total\":3}");
    }

    @Test
    void inspectingLargeTuplesShowsFewOfThem() throws InterruptedException {
        for (int i = 0; i < 5; i++) {
            a.out(new byte[600_000]);
        }

        JsonObject shown = fixture.get("/v1/nodes/a/tuples").json();

        assertThat(shown.getJsonArray("tuples")).hasSize(2);
        assertThat(shown.getInteger("total")).isEqualTo(5);
    }

    @Test
    void eventsAreStreamed() throws Exception {
        try (Stream<String> lines = fixture.events()) {
            a.out("job");
            a.in(Formal.ANY);
            fixture.host.faults().crash("b");

            assertThat(lines.filter(line -> line.startsWith("data:"))
                            .limit(3)
                            .map(line -> new JsonObject(line.substring(5)))
                            .map(event -> event.getString("kind") + ": " + event.getString("text")))
                    .containsExactly("action: out(\"job\")@a", "action: in(_)@a -> (\"job\")", "fault: crash b");
        }
    }

    @Test
    void aFloodIsSkippedAndAClientThatDoesNotReadHoldsNobodyUp() throws Exception {
        try (Socket stalled = fixture.raw("GET", "/v1/events", "");
                Stream<String> lines = fixture.events()) {
            CompletableFuture<?> last = null;
            for (int i = 0; i < 20_000; i++) {
                last = a.at("b").async().out("x".repeat(400));
            }
            last.join();
            fixture.host.faults().crash("b");

            assertThat(lines.takeWhile(line -> !line.contains("crash b"))
                            .filter(line -> line.contains("out("))
                            .count())
                    .isBetween(1L, 19_999L);
        }
    }

    @Test
    void metricsAreServedAsPrometheusText() throws InterruptedException {
        a.at("b").out(1);
        a.within(Duration.ofMillis(1)).in("nothing");
        fixture.host.faults().cut("a", "b");

        assertThat(fixture.get("/metrics").body().lines())
                .contains(
                        "klaim_actions_total{node=\"a\"} 2.0",
                        "klaim_waits_total{node=\"a\"} 1.0",
                        "klaim_tuples{node=\"b\"} 1.0",
                        "klaim_faults_total{kind=\"cut\"} 1.0")
                .anyMatch(line -> line.startsWith("klaim_resends_total"));
    }

    @Test
    void metricsGoToTheUsersRegistryWhileTheHostRuns() throws InterruptedException {
        SimpleMeterRegistry registry = new SimpleMeterRegistry();
        try (Host host = Host.builder().metrics(registry).start(GatewayFixture.TWO_NODES)) {
            host.space("a").out(1);
            host.faults().heal();
            host.faults().flaky("a", "b", 0.5, 0);

            assertThat(registry.get("klaim.tuples").tag("node", "a").gauge().value())
                    .isEqualTo(1);
            assertThat(registry.get("klaim.faults")
                            .tag("kind", "flaky")
                            .counter()
                            .count())
                    .isEqualTo(1);
        }
        assertThat(registry.getMeters()).isEmpty();
    }
}
