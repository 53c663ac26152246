package org.klaim.cli.internal.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.cli.internal.Invocation;
import org.klaim.net.Host;
import org.klaim.net.Http;
import org.klaim.net.TestCluster;

/** What the commands and the gateway say on a host whose two partners are frozen, and how it goes on without them. */
@EnabledOnOs(OS.LINUX)
public class RecoverTest {
    private static final Net NET = Net.builder().replicatedNode("queue").build();
    private static final Duration TIMEOUT = Duration.ofSeconds(3);

    private URI gateway;

    public static void main(String[] args) {
        Host.Builder builder = TestCluster.builder().failureTimeout(TIMEOUT);
        (TestCluster.number().orElseThrow() == 0 ? builder.nodes("queue") : builder).start(NET);
    }

    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void aMinoritySaysSoAnswersNothingAndGoesOnWhenItIsTold() throws Exception {
        try (TestCluster cluster = TestCluster.start(RecoverTest.class, 2, "-XX:TieredStopAtLevel=1");
                Host host = cluster.join()
                        .failureTimeout(TIMEOUT)
                        .http(Http.on(0, "secret"))
                        .start(NET)) {
            gateway = host.httpAddress().orElseThrow();
            awaitStatus("3 copies");
            assertThat(klaim("out", "(\"job\", 1)@queue").status()).isZero();
            assertThat(klaim("read", "(\"other\")@queue", "--timeout", "300ms").status())
                    .as("it has looked")
                    .isEqualTo(1);
            assertThat(http("HEAD", "/readyz").statusCode()).isEqualTo(200);
            assertThat(klaim("recover", "--yes"))
                    .returns(2, Invocation::status)
                    .extracting(Invocation::err)
                    .asString()
                    .contains("needs no recovery");

            cluster.freeze(0);
            cluster.freeze(1);
            assertThat(klaim("read", "(\"job\", _)@queue", "--timeout", "300ms").status())
                    .as("before it is noticed")
                    .isEqualTo(3);
            awaitStatus("no majority");
            assertThat(klaim("claim", "(\"job\", _)@queue", "--timeout", "300ms", "--", "true")
                            .status())
                    .isEqualTo(3);
            assertThat(klaim("in", "(\"other\")@queue", "--timeout", "300ms").err())
                    .contains("no majority", cluster.address(0));
            assertThat(http("GET", "/readyz"))
                    .returns(503, HttpResponse::statusCode)
                    .extracting(HttpResponse::body)
                    .asString()
                    .contains("1 of 3 voters");
            assertThat(http("HEAD", "/healthz").statusCode()).isEqualTo(200);
            assertThat(http("GET", "/metrics").body())
                    .contains("klaim_ready 0", "klaim_replication_majority{node=\"queue\"} 0");
            assertThat(klaim("status").out())
                    .contains("its host does not answer")
                    .doesNotContain("0 tuples");

            Invocation recovery = klaim("recover", "--yes");

            assertThat(recovery.status()).as(recovery.err()).isZero();
            assertThat(recovery.out()).containsPattern("queue +1 tuple").contains("What may be lost");
            assertThat(klaim("in", "(\"job\", _)@queue").out()).isEqualTo("(\"job\", 1)\n");

            cluster.thaw(0);
            cluster.thaw(1);
            awaitStatus("3 copies");
            assertThat(host.space("queue").readAll("job", Formal.ANY))
                    .as("the old majority has given up its copy")
                    .isEmpty();
        }
    }

    private Invocation klaim(Object... args) {
        return Invocation.klaimWith(Map.of("KLAIM_URL", gateway.toString(), "KLAIM_TOKEN", "secret"), args);
    }

    private void awaitStatus(String text) {
        await().atMost(Duration.ofMinutes(2))
                .untilAsserted(() -> assertThat(klaim("status").out()).contains(text));
    }

    private HttpResponse<String> http(String method, String path) throws IOException, InterruptedException {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(gateway.resolve(path)).method(method, HttpRequest.BodyPublishers.noBody());
        if (path.equals("/metrics")) {
            request.header("Authorization", "Bearer secret");
        }
        try (HttpClient client = HttpClient.newHttpClient()) {
            return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
        }
    }
}
