package org.klaim.net.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.Socket;
import java.net.http.HttpRequest;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Formal;
import org.klaim.Space;

class ActionRoutesTest {
    private final GatewayFixture fixture =
            GatewayFixture.with(http -> http.allowEval().allowFaults());
    private final Space a = fixture.host.space("a");

    @AfterEach
    void stop() {
        fixture.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "9223372036854775807",
                "-9223372036854775808",
                "1.0",
                "4.9E-324",
                "0.1",
                "true",
                "''",
                "'é 日本 \\u0000\\u001B\\uD83D\\uDE00\\uD800'",
                "{'bytes':'AP8='}",
                "{'loc':'b'}",
                "[[],[1,'x']]",
                "{'proc':'{ out(1) }'}"
            })
    void valuesComeBackAsTheyWentIn(String value) {
        assertThat(fixture.post("nodes/a/out", "{'tuple':[" + value + "]}").status())
                .isEqualTo(204);

        assertThat(fixture.post("nodes/a/in", "{'template':[{'any':'value'}]}").body())
                .isEqualToIgnoringCase(("{'tuple':[" + value + "]}").replace('\'', '"'));
    }

    @Test
    void readsLeaveTuplesAndTakesRemoveThem() throws InterruptedException {
        for (int n : new int[] {3, 1, 2}) {
            a.out("job", n);
        }
        String jobs = "{'template':['job',{'any':'int'}],'timeout_ms':0}";

        assertThat(fixture.post("nodes/a/read", jobs).body()).isEqualTo("{\"tuple\":[\"job\",3]}");
        assertThat(fixture.post("nodes/a/in", jobs).body()).isEqualTo("{\"tuple\":[\"job\",3]}");
        assertThat(fixture.post("nodes/a/readall", jobs).body()).isEqualTo("{\"tuples\":[[\"job\",1],[\"job\",2]]}");
        assertThat(fixture.post("nodes/a/inall", jobs).body()).isEqualTo("{\"tuples\":[[\"job\",1],[\"job\",2]]}");
        assertThat(fixture.post("nodes/a/in", jobs).status()).isEqualTo(204);
        assertThat(fixture.post("nodes/a/claim", jobs).status()).isEqualTo(204);
        assertThat(fixture.post("nodes/a/in", "{'template':[1],'timeout_ms':20}")
                        .status())
                .isEqualTo(204);
    }

    @Test
    void aCommitCanBeRepeatedAndPutsItsResultsOnce() throws InterruptedException {
        a.out("job");
        String claim = "claims/"
                + fixture.post("nodes/a/claim", "{'template':['job']}").json().getString("claim");

        assertThat(fixture.post(claim + "/renew", "").status()).isEqualTo(204);
        assertThat(fixture.post(claim + "/commit", "{'tuples':[['done']]}").status())
                .isEqualTo(204);
        assertThat(fixture.post(claim + "/commit", "{'tuples':[['done']]}").status())
                .isEqualTo(204);
        assertThat(fixture.post(claim + "/release", "").status()).isEqualTo(409);
        assertThat(a.readAll(Formal.ANY)).singleElement().hasToString("(\"done\")");
    }

    @Test
    void aLapsedOrReleasedClaimGivesItsTupleBack() throws InterruptedException {
        a.out("job");
        String lapsed = fixture.post("nodes/a/claim", "{'template':['job'],'lease_ms':20}")
                .json()
                .getString("claim");
        String next =
                fixture.post("nodes/a/claim", "{'template':['job']}").json().getString("claim");

        assertThat(fixture.post("claims/" + lapsed + "/commit", "{'tuples':[['late']]}")
                        .status())
                .isEqualTo(409);
        assertThat(fixture.post("claims/" + next + "/release", "{}").status()).isEqualTo(204);
        assertThat(a.readAll(Formal.ANY)).singleElement().hasToString("(\"job\")");
    }

    @Test
    void aClaimFromBeforeARestartSettlesNothing() throws InterruptedException {
        try (GatewayFixture earlier = GatewayFixture.with(http -> http)) {
            earlier.host.space("a").out("job");
            a.out("job");
            String stale =
                    earlier.post("nodes/a/claim", "{'template':['job']}").json().getString("claim");
            fixture.post("nodes/a/claim", "{'template':['job']}");

            assertThat(fixture.post("claims/" + stale + "/commit", "").status()).isEqualTo(409);
        }
    }

    @Test
    void codeInATupleKeepsTheMeaningOfItsNode() throws InterruptedException {
        fixture.post("nodes/a/out", "{'tuple':[{'proc':'{ out(self)@b }'}]}");
        fixture.post("nodes/b/eval", "{'code':'{ in(!p)@a; spawn p }'}");

        assertThat(fixture.host.space("b").in(Formal.LOCALITY)).hasToString("(a)");
    }

    @Test
    void aNodeThatIsDownIsWaitedForUntilTheTimeout() {
        fixture.post("faults", "{'fault':'crash a'}");

        assertThat(List.of(
                        fixture.post("nodes/a/out", "{'tuple':[1],'timeout_ms':20}"),
                        fixture.post("nodes/a/in", "{'template':[1],'timeout_ms':20}"),
                        fixture.post("nodes/a/read", "{'template':[1],'timeout_ms':0}")))
                .allMatch(answer -> answer.status() == 503 && answer.body().contains("node a is down"));

        CompletableFuture<GatewayFixture.Answer> patient = fixture.begin("nodes/a/out", "{'tuple':[2]}");
        fixture.awaitBlocked(1);
        fixture.post("faults", "{'fault':'restart a'}");

        assertThat(patient.join().status()).isEqualTo(204);
        assertThat(fixture.get("/v1/nodes/a/tuples").body()).isEqualTo("{\"tuples\":[[2]],\"total\":1}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void aBodyIsJsonWhateverItIsCalledAndHoweverItWasSaved(String encoding) throws InterruptedException {
        String text = "é%&=".repeat(5_000);
        byte[] body = ("\ufeff{\"tuple\":[\"" + text + "\"]}\r\n").getBytes(Charset.forName(encoding));

        fixture.send(fixture.request("/v1/nodes/a/out")
                        .header("Content-Type", "application/x-www-form-urlencoded")
                        .expectContinue(true)
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body)))
                .join();

        assertThat(a.readp(text)).isPresent();
    }

    @Test
    void takersThatHangUpTakeNothing() throws Exception {
        List<Socket> takers = new ArrayList<>();
        for (int i = 0; i < 1_000; i++) {
            takers.add(fixture.raw("POST", "/v1/nodes/a/in", "{'template':[{'any':'int'}],'timeout_ms':120000}"));
        }
        fixture.awaitBlocked(1_000);
        for (int i = 0; i < 1_000; i += 2) {
            takers.get(i).close();
        }

        for (int n = 0; n < 1_000; n++) {
            assertThat(fixture.post("nodes/a/out", "{'tuple':[" + n + "]}").status())
                    .isEqualTo(204);
        }

        List<Long> found = new ArrayList<>();
        for (int i = 1; i < 1_000; i += 2) {
            try (Socket taker = takers.get(i)) {
                String answer = new String(taker.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                found.add(Long.valueOf(answer.replaceFirst("(?s).*\\[(\\d+)]}", "$1")));
            }
        }
        a.inAll(Formal.INT).forEach(tuple -> found.add(tuple.getLong(0)));
        assertThat(found.stream().sorted())
                .containsExactlyElementsOf(LongStream.range(0, 1_000).boxed().toList());
    }
}
