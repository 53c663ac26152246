package org.klaim.net.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.vertx.core.json.JsonObject;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.net.Host;
import org.klaim.net.Http;

/** Attempts, times, holds, watches and idempotency keys over HTTP. */
class LeaseRoutesTest {
    private final GatewayFixture fixture = new GatewayFixture(Host.builder()
            .http(Http.on(0, GatewayFixture.TOKEN))
            .start(Net.builder().node("a").attempts("a", 2).build()));
    private final Space space = fixture.host.space("a");

    @AfterEach
    void stop() {
        fixture.close();
    }

    private JsonObject claim() {
        return fixture.post("nodes/a/claim", "{'template':['job']}").json();
    }

    private int settle(JsonObject claim, String how, String body) {
        return fixture.post("claims/" + claim.getString("claim") + "/" + how, body)
                .status();
    }

    private GatewayFixture.Answer keyed(String key, String path, String body) {
        return fixture.send(fixture.request("/v1/" + path)
                        .header("Idempotency-Key", key)
                        .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))))
                .join();
    }

    @Test
    void aJobThatKeepsFailingBecomesADeadLetterAndShowsInTheMeters() throws InterruptedException {
        space.out("job");

        assertThat(settle(claim(), "return", "")).isEqualTo(204);
        JsonObject first = claim();
        assertThat(first.getInteger("attempt")).isEqualTo(1);
        assertThat(fixture.get("/v1/nodes/a/tuples").body())
                .contains("\"claimed\":[{\"tuple\":[\"job\"],\"attempt\":1}]");
        assertThat(fixture.get("/metrics").body()).contains("klaim_tuples_claimed{node=\"a\"} 1");
        assertThat(settle(first, "release", "{'delay_ms':0}")).isEqualTo(204);
        JsonObject second = claim();
        assertThat(second.getInteger("attempt")).isEqualTo(2);
        assertThat(settle(second, "release", "{'reason':'no disk'}")).isEqualTo(204);

        assertThat(fixture.post("nodes/a/read", "{'template':'(\\'dead letter\\', _, _, _)'}")
                        .body())
                .isEqualTo("{\"tuple\":[\"dead letter\",[\"job\"],2,\"no disk\"]}");
        assertThat(fixture.get("/metrics").body())
                .contains(
                        "klaim_tuples_dead{node=\"a\"} 1",
                        "klaim_action_duration_seconds_count{action=\"claim\"} 3",
                        "klaim_tuples_oldest_seconds{node=\"a\"}");
    }

    @Test
    void tuplesComeLateGoEarlyAndArriveAllOrNone() throws InterruptedException {
        fixture.post("nodes/a/out", "{'tuples':[['late',1],['late',2]],'delay_ms':600000}");
        fixture.post("nodes/a/out", "{'tuple':['soon'],'delay_ms':20}");
        fixture.post("nodes/a/out", "{'tuple':['brief'],'ttl_ms':20}");

        assertThat(fixture.post("nodes/a/out", "{'tuples':[['bad',1],['bad',null]]}")
                        .status())
                .isEqualTo(400);
        assertThat(fixture.post("nodes/a/out", "{'tuples':[[1]],'tuple':[1]}").body())
                .contains("either");
        space.read("soon");
        await().until(() -> space.readp("brief").isEmpty());
        assertThat(space.readAll(Formal.STRING, Formal.ANY)).isEmpty();
        assertThat(fixture.get("/metrics").body()).contains("klaim_tuples_delayed{node=\"a\"} 2");
    }

    @Test
    void aLockHasOneHolderAndAGrowingFence() {
        String lock = "{'tuple':['lock',1],'unless':['lock',{'any':'int'}]";
        JsonObject first = fixture.post("nodes/a/hold", lock + "}").json();
        String path = "holds/" + first.getString("hold");

        assertThat(fixture.post("nodes/a/hold", lock + ",'timeout_ms':0}").status())
                .isEqualTo(204);
        CompletableFuture<GatewayFixture.Answer> next = fixture.begin("nodes/a/hold", lock + "}");
        assertThat(fixture.post(path + "/renew", "").status()).isEqualTo(204);
        assertThat(fixture.post(path + "/release", "").status()).isEqualTo(204);

        assertThat(next.join().json().getLong("fence")).isGreaterThan(first.getLong("fence"));
        assertThat(fixture.post(path + "/renew", "").status()).isEqualTo(409);
    }

    @Test
    void aRepeatedKeyGetsTheFirstAnswerAndAnotherBodyIsRefused() throws InterruptedException {
        for (String key : new String[] {"one", "\"one\"", "two", "three"}) {
            assertThat(keyed(key, "nodes/a/out", "{'tuple':['job']}").status()).isEqualTo(204);
        }
        assertThat(keyed("take", "nodes/a/in", "{'template':['job']}"))
                .isEqualTo(keyed("take", "nodes/a/in", "{'template':['job']}"));
        assertThat(keyed("claim", "nodes/a/claim", "{'template':['job']}"))
                .isEqualTo(keyed("claim", "nodes/a/claim", "{'template':['job']}"));

        assertThat(keyed("one", "nodes/a/out", "{'tuple':['other']}").status()).isEqualTo(422);
        assertThat(keyed("take", "nodes/a/claim", "{'template':['job']}").status())
                .isEqualTo(422);
        assertThat(space.readAll(Formal.ANY)).containsExactly(Tuple.of("job"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"(\"n\", _)", "[\"n\", {\"any\": \"int\"}]"})
    void aWatchShowsWhatIsThereThenEachChangeThenWhyItEnded(String template) throws Exception {
        space.out("n", 1);
        try (Stream<String> lines =
                fixture.lines("/v1/nodes/a/watch?template=" + URLEncoder.encode(template, StandardCharsets.UTF_8))) {
            Iterator<String> events =
                    lines.filter(line -> line.startsWith("data: ")).iterator();
            space.out("other");
            space.out("n", 2);
            space.in("n", 1);

            assertThat(events.next()).isEqualTo("data: {\"kind\":\"present\",\"tuple\":[\"n\",1]}");
            assertThat(events.next()).isEqualTo("data: {\"kind\":\"added\",\"tuple\":[\"n\",2]}");
            assertThat(events.next()).isEqualTo("data: {\"kind\":\"removed\",\"tuple\":[\"n\",1]}");
            fixture.host.faults().crash("a");
            fixture.host.faults().restart("a");
            assertThat(events.next()).contains("\"kind\":\"error\"", "restarted");
            assertThat(events.hasNext()).isFalse();
        }
    }
}
