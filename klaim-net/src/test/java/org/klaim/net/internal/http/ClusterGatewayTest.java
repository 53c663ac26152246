package org.klaim.net.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.net.Socket;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.klaim.net.Host;
import org.klaim.net.Http;

/** Node {@code a} lives on one host and {@code b} on another, and each gateway is asked about the far node. */
class ClusterGatewayTest {
    private static GatewayFixture withA;
    private static GatewayFixture withB;

    @BeforeAll
    static void start() {
        Http http = Http.on(0, GatewayFixture.TOKEN).allowFaults();
        withA = new GatewayFixture(Host.builder().port(0).nodes("a").http(http).start(GatewayFixture.TWO_NODES));
        String first = withA.host.address().orElseThrow();
        withB = new GatewayFixture(
                Host.builder().port(0).join(first).nodes("b").http(http).start(GatewayFixture.TWO_NODES));
    }

    @AfterAll
    static void stop() {
        Stream.of(withB, withA).filter(Objects::nonNull).forEach(GatewayFixture::close);
    }

    @Test
    void aClaimMadeOnOneHostIsSettledOnAnother() {
        withA.post("nodes/b/out", "{'tuple':['job']}");
        String commit = "claims/"
                + withA.post("nodes/b/claim", "{'template':['job']}").json().getString("claim") + "/commit";

        assertThat(withB.post(commit, "{'tuples':[['done',1,2]]}").status()).isEqualTo(204);
        assertThat(withA.post(commit, "{'tuples':[['done',1,2]]}").status()).isEqualTo(204);
        assertThat(withA.get("/v1/nodes/b/tuples?template=(_,1,2)").body())
                .isEqualTo("{\"tuples\":[[\"done\",1,2]],\"total\":1}");
        assertThat(withA.post("nodes/b/in", "{'template':['done',1,2],'timeout_ms':0}")
                        .status())
                .isEqualTo(200);
    }

    @Test
    void aTakerThatHangsUpTakesNothingFromTheFarNode() throws Exception {
        try (Socket taker = withA.raw("POST", "/v1/nodes/b/in", "{'template':['prize']}")) {
            withA.awaitBlocked(1);
        }
        withB.post("nodes/b/out", "{'tuple':['prize']}");

        assertThat(withB.post("nodes/b/in", "{'template':['prize']}").status()).isEqualTo(200);
    }

    @Test
    void theNetAndItsEventsAreThoseOfAllHosts() throws Exception {
        try (Stream<String> lines = withA.events()) {
            withB.host.space("b").out("far");
            withB.post("faults", "{'fault':'cut a -- b'}");
            CompletableFuture<?> stuck = withB.host.space("b").at("a").async().out("across");

            JsonObject net = withA.get("/v1/net").json();
            withA.post("faults", "{'fault':'mend a -- b'}");
            stuck.join();

            assertThat(net.getJsonArray("nodes").getJsonObject(1).getString("host"))
                    .isEqualTo(withB.host.address().orElseThrow());
            assertThat(net.getJsonArray("blocked").encode()).contains("across", "no link");
            assertThat(lines.filter(line -> line.startsWith("data:"))
                            .limit(4)
                            .map(line -> new JsonObject(line.substring(5)).getString("text")))
                    .containsExactlyInAnyOrder("out(\"far\")@b", "cut a -- b", "mend a -- b", "out(\"across\")@a");
        }
    }
}
