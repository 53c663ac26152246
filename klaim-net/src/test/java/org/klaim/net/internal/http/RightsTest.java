package org.klaim.net.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.net.internal.http.access.HostPermission;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.SingleHostServices;

/** The tokens of a token file, and what each may do. */
class RightsTest {
    private static final List<String> RIGHTS = List.of("out", "in", "read", "eval");
    private static final String MAIN = GatewayFixture.TOKEN;
    private static final String UNKNOWN = "unknown";
    private static final String NONE = "";

    /** Each of these tokens has one right at one place, which its text says. */
    private static final List<String> LIMITED = RIGHTS.stream()
            .flatMap(right -> Stream.of("a", "b", "*").map(node -> right + "@" + node))
            .toList();

    /** @param missing what a 403 must name */
    private record Rule(Predicate<String> admits, String missing) {
        static final Rule OPEN = new Rule(token -> true, "");
        static final Rule ANY_TOKEN = new Rule(token -> !token.equals(UNKNOWN) && !token.equals(NONE), "");
        static final Rule MAIN_ONLY = new Rule(MAIN::equals, "main token");
        static final Rule READ_EVERYWHERE = new Rule(Set.of(MAIN, "read@*")::contains, "'read' at every node");

        static Rule right(String right) {
            return new Rule(Set.of(MAIN, right + "@a", right + "@*")::contains, "'" + right + "' at a");
        }
    }

    /** Every route, and who may use it at node a. */
    private static final Map<String, Rule> RULES = Map.ofEntries(
            Map.entry("GET /", Rule.OPEN),
            Map.entry("GET /dashboard.css", Rule.OPEN),
            Map.entry("GET /dashboard.js", Rule.OPEN),
            Map.entry("GET /healthz", Rule.OPEN),
            Map.entry("HEAD /healthz", Rule.OPEN),
            Map.entry("GET /readyz", Rule.OPEN),
            Map.entry("HEAD /readyz", Rule.OPEN),
            Map.entry("GET /v1/copy", Rule.READ_EVERYWHERE),
            Map.entry("POST /v1/recover", Rule.MAIN_ONLY),
            Map.entry("GET /v1/openapi.json", Rule.ANY_TOKEN),
            Map.entry("POST /v1/nodes/:node/out", Rule.right("out")),
            Map.entry("POST /v1/nodes/:node/in", Rule.right("in")),
            Map.entry("POST /v1/nodes/:node/inall", Rule.right("in")),
            Map.entry("POST /v1/nodes/:node/claim", Rule.right("in")),
            Map.entry("POST /v1/nodes/:node/read", Rule.right("read")),
            Map.entry("POST /v1/nodes/:node/readall", Rule.right("read")),
            Map.entry("GET /v1/nodes/:node/tuples", Rule.right("read")),
            Map.entry("POST /v1/nodes/:node/eval", Rule.right("eval")),
            Map.entry("POST /v1/claims/:id/commit", Rule.ANY_TOKEN),
            Map.entry("POST /v1/claims/:id/renew", Rule.ANY_TOKEN),
            Map.entry("POST /v1/claims/:id/release", Rule.ANY_TOKEN),
            Map.entry("POST /v1/claims/:id/return", Rule.ANY_TOKEN),
            Map.entry("POST /v1/nodes/:node/hold", Rule.right("out")),
            Map.entry("POST /v1/holds/:id/renew", Rule.ANY_TOKEN),
            Map.entry("POST /v1/holds/:id/release", Rule.ANY_TOKEN),
            Map.entry("GET /v1/nodes/:node/watch", Rule.right("read")),
            Map.entry("GET /v1/nodes/:node/messages", Rule.right("in")),
            Map.entry("POST /v1/nodes/:node/send", Rule.right("out")),
            Map.entry("GET /v1/nodes/:node/attributes", Rule.right("read")),
            Map.entry("POST /v1/nodes/:node/attributes", Rule.right("out")),
            Map.entry("GET /v1/nodes/:node/dump", Rule.right("read")),
            Map.entry("POST /v1/nodes/:node/load", Rule.right("out")),
            // ClientTest tries the rights of each action on this connection.
            Map.entry("GET /v1/stream", Rule.ANY_TOKEN),
            Map.entry("POST /v1/faults", Rule.MAIN_ONLY),
            Map.entry("GET /v1/net", Rule.READ_EVERYWHERE),
            Map.entry("GET /v1/events", Rule.READ_EVERYWHERE),
            Map.entry("GET /metrics", Rule.READ_EVERYWHERE));

    @TempDir
    Path directory;

    private Path write(String text) throws IOException {
        return Files.writeString(directory.resolve("tokens.json"), text.replace('\'', '"'));
    }

    private Path grant(List<String> tokens) throws IOException {
        return write(tokens.stream()
                .map(token -> "{'name': '%s', 'token': '%1$s', 'allow': {'%s': ['%s']}}"
                        .formatted(
                                token, token.substring(token.indexOf('@') + 1), token.substring(0, token.indexOf('@'))))
                .collect(Collectors.joining(",\n", "{'tokens': [", "]}")));
    }

    private static CompletableFuture<GatewayFixture.Answer> post(
            GatewayFixture fixture, String token, String path, String body) {
        return fixture.send(fixture.request("/v1/" + path)
                .setHeader("Authorization", "Bearer " + token)
                .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))));
    }

    /** The status line, and the rest only of a 403, since some routes stream for ever. */
    private static String ask(int port, String route, String token) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            String request = route.replace(":node", "a").replace(":id", "0-0-1") + " HTTP/1.1\r\nHost: test\r\n"
                    + (token.equals(NONE) ? "" : "Authorization: Bearer " + token + "\r\n")
                    + "Connection: close\r\nContent-Length: 0\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            BufferedReader answer =
                    new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
            String status = answer.readLine();
            return status.contains(" 403 ") ? status + answer.lines().collect(Collectors.joining()) : status;
        }
    }

    @Test
    void everyRouteAdmitsExactlyTheTokensThatHaveItsRight() throws IOException {
        GatewaySettings settings = GatewaySettings.on(0, MAIN)
                .withTokenFile(grant(LIMITED))
                .allowing(HostPermission.EVAL)
                .allowing(HostPermission.FAULTS);
        try (LiveEngine engine = SingleHostServices.start(
                        PublicTypeConverter.spec(GatewayFixture.TWO_NODES), null, new EngineSettings(0, node -> true));
                Gateway gateway = Gateway.alone(engine, settings)) {
            engine.begin();
            assertThat(gateway.router().getRoutes())
                    .map(route -> route.methods().iterator().next() + " " + route.getPath())
                    .as("each route needs a line in RULES")
                    .containsExactlyInAnyOrderElementsOf(RULES.keySet());

            for (Map.Entry<String, Rule> route : RULES.entrySet()) {
                for (String token : Stream.concat(LIMITED.stream(), Stream.of(MAIN, UNKNOWN, NONE))
                        .toList()) {
                    var answer = assertThat(ask(gateway.address().getPort(), route.getKey(), token))
                            .as("%s with the token '%s'", route.getKey(), token);
                    if (route.getValue().admits().test(token)) {
                        answer.doesNotContain(" 401 ", " 403 ", " 404 ", " 500 ");
                    } else if (LIMITED.contains(token)) {
                        answer.contains(" 403 ", route.getValue().missing());
                    } else {
                        answer.contains(" 401 ");
                    }
                }
            }
        }
    }

    @Test
    void aCommitNeedsOnlyTheClaimButCodeNeedsEval() throws Exception {
        Path file = grant(List.of("in@a", "out@a"));
        try (GatewayFixture fixture =
                GatewayFixture.with(http -> http.tokens(file).allowEval())) {
            assertThat(post(fixture, "out@a", "nodes/a/out", "{'tuple':[{'proc':'{ }'}]}")
                            .join()
                            .body())
                    .contains("lacks the right 'eval' at a");
            post(fixture, "out@a", "nodes/a/out", "{'tuple':[1]}").join();
            String claim = post(fixture, "in@a", "nodes/a/claim", "{'template':[1]}")
                    .join()
                    .json()
                    .getString("claim");

            assertThat(post(fixture, "in@a", "claims/" + claim + "/commit", "{'tuples':[[{'proc':'{ }'}]]}")
                            .join()
                            .status())
                    .isEqualTo(403);
            assertThat(post(fixture, "in@a", "claims/" + claim + "/commit", "{'tuples':[[2]]}")
                            .join()
                            .status())
                    .isEqualTo(204);
            assertThat(fixture.host.space("a").readp(2)).isPresent();
        }
    }

    @Test
    void aChangedFileAppliesToWaitingRequestsAndABadOneChangesNothing() throws Exception {
        Path file = grant(List.of("in@a"));
        try (GatewayFixture fixture = GatewayFixture.with(http -> http.tokens(file))) {
            CompletableFuture<GatewayFixture.Answer> waiting = post(fixture, "in@a", "nodes/a/in", "{'template':[1]}");
            fixture.awaitBlocked(1);

            grant(List.of("out@b"));
            await().until(() -> post(fixture, "out@b", "nodes/b/out", "{'tuple':[1]}")
                            .join()
                            .status()
                    == 204);
            fixture.host.space("a").out(1);

            assertThat(waiting.join().status()).isEqualTo(401);
            assertThat(fixture.host.space("a").within(Duration.ofSeconds(30)).read(1))
                    .isPresent();

            write("{'tokens': [");
            await().during(Duration.ofMillis(1_100))
                    .until(() -> post(fixture, "out@b", "nodes/b/out", "{'tuple':[1]}")
                                    .join()
                                    .status()
                            == 204);
        }
    }

    @Test
    void aFileSavedOnWindowsReadsLikeAnyOther() throws IOException {
        Path file = grant(List.of("out@a", "in@a"));
        Files.writeString(file, Files.readString(file).replace("\n", "\r\n"), StandardCharsets.UTF_16);
        try (GatewayFixture fixture = GatewayFixture.with(http -> http.tokens(file))) {
            assertThat(post(fixture, "out@a", "nodes/a/out", "{'tuple':[1]}")
                            .join()
                            .status())
                    .isEqualTo(204);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                                  | expected an object
            {}                                                                  | needs the key 'tokens'
            {'version': 2, 'tokens': []}                                        | version 1
            {'tokens': [{'name': 'n', 'token': hush}]}                          | not valid JSON
            {'tokens': [{'name': 'n', 'token': 'hush'}]}                        | name, token and allow
            {'tokens': [{'name': 'n', 'token': 'hush hush', 'allow': {}}]}      | without spaces
            {'tokens': [{'name': 'n', 'token': 'open-sesame', 'allow': {}}]}    | same as the main token
            {'tokens': [{'name': 'n', 'token': 'hush', 'allow': {'aa': []}}]}   | :1:54: unknown node 'aa'; did you mean 'a'
            {'tokens': [{'name': 'n', 'token': 'hush', 'allow': {'a': ['x']}}]} | one of out, in, read, eval
            {'tokens': [{'name': 'n', 'token': 'hush', 'alow': {}}]}            | unknown key
            """)
    void aBadFileIsRefusedAtTheStartWithoutShowingItsSecrets(String text, String problem) throws IOException {
        Path file = write(text);

        assertThatThrownBy(() -> GatewayFixture.with(http -> http.tokens(file)))
                .hasMessageContainingAll("tokens.json", problem)
                .hasMessageNotContaining("hush");
    }
}
