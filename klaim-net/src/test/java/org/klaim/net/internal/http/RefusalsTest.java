package org.klaim.net.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Formal;
import org.klaim.net.Host;
import org.klaim.net.Http;

class RefusalsTest {
    private static GatewayFixture fixture;

    @BeforeAll
    static void start() {
        fixture = GatewayFixture.with(http -> http.maxBodyBytes(10_000).maxWaiting(2));
    }

    @AfterAll
    static void stop() {
        fixture.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            nodes/aa/out        | {'tuple':[1]}                     | 404 | did you mean 'a'
            nodes/a/put         | {}                                | 404 | no such route
            net                 | {}                                | 405 | another method
            claims/x/commit     | {}                                | 404 | not a claim
            claims/9-0-1/commit | {}                                | 404 | not a claim
            claims/0-0-1/commit | {}                                | 409 | lapsed
            claims/0-0-1/commit | {'tuples':['done']}               | 400 | must be an array
            claims/0-0-1/renew  | {'tuples':[[1]]}                  | 400 | only a commit
            nodes/a/out         | ``                                | 400 | needs the key 'tuple'
            nodes/a/out         | [1]                               | 400 | must be a JSON object
            nodes/a/out         | {'tuple':[1                       | 400 | not valid JSON: it is cut short
            nodes/zz/out        | {'tuple':[1]}                     | 404 | the nearest known name is 'a'
            nodes/a/out         | {'tuple':[1]} {}                  | 400 | goes on after
            nodes/a/out         | {'tuple':[1],'tuple':[2]}         | 400 | Duplicate
            nodes/a/out         | {'tuple':[null]}                  | 400 | /tuple/0
            nodes/a/out         | {'tuple':[9223372036854775808]}   | 400 | 64 bits
            nodes/a/out         | {'tuple':[{'any':'int'}]}         | 400 | formal
            nodes/a/out         | {'tuple':[{'loc':'c'}]}           | 400 | unknown node 'c'
            nodes/a/out         | {'tuple':'(1, _)'}                | 400 | tuple:1:5
            nodes/a/in          | {'template':[1],'timeout':5}      | 400 | timeout_ms
            nodes/a/in          | {'template':[1],'timeout_ms':-1}  | 400 | at least 0
            nodes/a/claim       | {'template':[1],'lease_ms':'1s'}  | 400 | number of milliseconds
            nodes/a/eval        | {'code':'{ out(1) }'}             | 403 | --allow eval
            nodes/a/out         | {'tuple':[[{'proc':'{ }'}]]}      | 403 | --allow eval
            nodes/a/out         | {'tuple':'([{ out(1) }])'}        | 403 | --allow eval
            claims/0-0-1/commit | {'tuples':[[{'proc':'{ }'}]]}     | 403 | --allow eval
            faults              | {'fault':'crash a'}               | 403 | --allow faults
            """)
    void aBadRequestIsToldWhyAndChangesNothing(String path, String body, int status, String detail)
            throws InterruptedException {
        assertProblem(fixture.post(path, body), status, detail);
        assertThat(fixture.host.space("a").readAll(Formal.ANY)).isEmpty();
    }

    private static void assertProblem(GatewayFixture.Answer answer, int status, String detail) {
        assertThat(answer.status()).as(answer.body()).isEqualTo(status);
        assertThat(answer.type()).isEqualTo("application/problem+json");
        assertThat(answer.json().getInteger("status")).isEqualTo(status);
        assertThat(answer.json().getString("detail")).contains(detail);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Bearer open-sesam", "Bearer open-sesame2", "Bearer", "open-sesame", "Basic open-sesame"})
    void aWrongTokenIsRefused(String header) {
        assertProblem(
                fixture.send(fixture.request("/v1/net").setHeader("Authorization", header))
                        .join(),
                401,
                "token");
    }

    @Test
    void aMalformedPathIsAProblemToo() throws IOException {
        for (String path : List.of("/v1/nodes/%zz/tuples", "/v1/nodes/a/tuples?template=%zz")) {
            try (Socket socket = fixture.raw("GET", path, "")) {
                assertThat(socket.getInputStream())
                        .asString(StandardCharsets.UTF_8)
                        .contains(" 400 ", "application/problem+json");
            }
        }
    }

    @Test
    void bodiesAndNestingHaveLimits() {
        String large = "{\"tuple\":[\"" + "x".repeat(10_000) + "\"]}";
        HttpRequest.BodyPublisher chunked = HttpRequest.BodyPublishers.ofInputStream(
                () -> new ByteArrayInputStream(large.getBytes(StandardCharsets.UTF_8)));

        assertProblem(fixture.post("nodes/a/out", large), 413, "http-max-body is 10000");
        assertProblem(
                fixture.send(fixture.request("/v1/nodes/a/out").POST(chunked)).join(), 413, "http-max-body");
        assertProblem(fixture.post("nodes/a/out", "{'tuple':" + "[".repeat(5_000)), 413, "nesting is 64");
    }

    @Test
    void waitingTakersHaveALimitThatLetsPutsThrough() {
        List<CompletableFuture<GatewayFixture.Answer>> takers = List.of(
                fixture.begin("nodes/b/in", "{'template':[1]}"), fixture.begin("nodes/b/in", "{'template':[1]}"));
        fixture.awaitBlocked(2);

        assertProblem(fixture.post("nodes/b/in", "{'template':[1]}"), 503, "http-max-waiting is 2");

        takers.forEach(taker -> fixture.post("nodes/b/out", "{'tuple':[1]}"));
        assertThat(takers).allMatch(taker -> taker.join().status() == 200);
    }

    @Test
    void anIdleConnectionIsClosedButOneThatWaitsForATupleIsNot() throws IOException {
        try (GatewayFixture hasty = GatewayFixture.with(http -> http.idleTimeout(Duration.ofMillis(200)));
                Socket waiting = hasty.raw("POST", "/v1/nodes/a/in", "{'template':[1]}")) {
            hasty.awaitBlocked(1);
            for (String sent : List.of("", "GET /healthz HTTP/1.1\r\nHost: test\r\n\r\n", "POST /v1/no")) {
                try (Socket idle = new Socket(hasty.address.getHost(), hasty.address.getPort())) {
                    idle.setSoTimeout(30_000);
                    idle.getOutputStream().write(sent.getBytes(StandardCharsets.UTF_8));
                    assertThat(idle.getInputStream().readAllBytes().length > 0).isEqualTo(sent.startsWith("GET"));
                }
            }
            hasty.host.space("a").async().out(1).join();
            assertThat(waiting.getInputStream())
                    .asString(StandardCharsets.UTF_8)
                    .contains("{\"tuple\":[1]}");
        }
    }

    @Test
    void unsafeOrUnusableSettingsAreRefusedAtTheStart() {
        assertThatThrownBy(() -> GatewayFixture.with(http -> http.bind("0.0.0.0")))
                .hasMessageContaining("HTTPS");
        assertThatThrownBy(() -> Http.on(0, "")).hasMessageContaining("token");
        assertThatThrownBy(() -> Host.builder()
                        .http(Http.on(fixture.address.getPort(), "t"))
                        .start(GatewayFixture.TWO_NODES))
                .hasMessageContaining("cannot serve HTTP on 127.0.0.1:" + fixture.address.getPort());
    }

    @Test
    void closingAnswersThoseWhoWaitAndFreesThePortAndTheThreads() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        GatewayFixture closing = GatewayFixture.with(http -> http);
        CompletableFuture<GatewayFixture.Answer> taker = closing.begin("nodes/a/in", "{'template':[1]}");
        closing.awaitBlocked(1);

        closing.close();

        assertProblem(taker.join(), 503, "closing");
        assertThatThrownBy(() -> closing.raw("GET", "/healthz", "")).isInstanceOf(ConnectException.class);
        await().untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> thread.getName().startsWith("vert"))
                .isSubsetOf(before));
    }
}
