package org.klaim.net.internal.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.net.Host;
import org.klaim.net.Http;

/** A data directory as format 1 wrote it, which every later version must open. Never write it anew. */
class FormatOneTest {
    private static final Path SAMPLE = Path.of("src/test/resources/data-directories/version-1");
    private static final String OPEN_CLAIM = "0-0-7db0a2a6150caa72-66f1911";
    private static final String COMMITTED_CLAIM = "0-0-5c36b8ad824dfc14-66f1911";

    @TempDir
    Path data;

    @ParameterizedTest
    @ValueSource(strings = {"", "replicated node added\n"})
    void itOpensWithItsTuplesClaimsCommitsAndKeys(String beforeTheNet, @TempDir Path folder) throws Exception {
        for (String file : List.of("klaim.format", "klaim.db", "klaim.lock")) {
            Files.copy(SAMPLE.resolve("data").resolve(file), data.resolve(file));
        }
        Net net = Net.parse(Files.writeString(
                folder.resolve("net.klaim"), beforeTheNet + Files.readString(SAMPLE.resolve("net.klaim"))));
        try (Host host = Host.builder().data(data).http(Http.on(0, "secret")).start(net)) {
            Space queue = host.space("queue");
            assertThat(queue.readAll(Formal.ANY)).containsExactly(Tuple.of("expiring"), Tuple.of("result"));
            assertThat(queue.readp("text", "é✓")).isPresent();
            assertThat(queue.readAll("declared", 1.5, true, List.of(1L, 2L), net.locality("audit")))
                    .hasSize(1);
            assertThat(queue.readAll("task", Formal.ANY))
                    .singleElement()
                    .asString()
                    .contains("out(\"ran\")");

            assertThat(post(host, "nodes/queue/in", "{\"template\":[\"taken\"]}", "once")
                            .body())
                    .contains("taken");
            assertThat(post(host, "claims/" + COMMITTED_CLAIM + "/commit", "{\"tuples\":[[\"result\"]]}", "a")
                            .statusCode())
                    .isEqualTo(204);
            assertThat(post(host, "claims/" + OPEN_CLAIM + "/commit", "{\"tuples\":[[\"late\"]]}", "b")
                            .statusCode())
                    .isEqualTo(204);
            assertThat(queue.readAll(Formal.ANY))
                    .containsExactly(Tuple.of("expiring"), Tuple.of("result"), Tuple.of("late"));
        }
    }

    private static HttpResponse<String> post(Host host, String path, String body, String key) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(
                        host.httpAddress().orElseThrow().resolve("/v1/" + path))
                .headers("Authorization", "Bearer secret", "Idempotency-Key", key)
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
        try (HttpClient client = HttpClient.newHttpClient()) {
            return client.send(request, HttpResponse.BodyHandlers.ofString());
        }
    }
}
