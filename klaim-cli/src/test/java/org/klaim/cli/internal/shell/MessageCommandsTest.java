package org.klaim.cli.internal.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.Where;
import org.klaim.cli.internal.Invocation;
import org.klaim.client.Client;
import org.klaim.net.Host;
import org.klaim.net.Http;

/** The commands send, receive and attributes, and a client that does the same. */
class MessageCommandsTest {
    private final Host host = Host.builder()
            .http(Http.on(0, "secret").allowEval())
            .start(Net.builder()
                    .node("a")
                    .node("b")
                    .linkAll()
                    .attribute("b", "role", "explorer")
                    .privateAttribute("b", "battery", 9)
                    .build());
    private final String url = host.httpAddress().orElseThrow().toString();

    @AfterEach
    void stop() {
        host.close();
    }

    private Invocation klaim(Object... args) {
        return Invocation.klaimWith(Map.of("KLAIM_URL", url, "KLAIM_TOKEN", "secret"), args);
    }

    @Test
    void aMessageFindsANodeByTheAttributeThatWasSet() {
        assertThat(klaim("attributes", "b", "--set", "role = \"helper\"")).isEqualTo(new Invocation(0, "", ""));
        assertThat(klaim("attributes", "b").out().lines()).containsExactly("private battery = 9", "role = \"helper\"");

        CompletableFuture<Invocation> receiver =
                CompletableFuture.supplyAsync(() -> klaim("receive", "(\"go\", _)@b", "--count", 1));
        await().until(() -> klaim("send", "(\"go\", 1)@a", "--to", "their.role == \"helper\"")
                                .status()
                        == 0
                && receiver.isDone());

        assertThat(receiver.join().out().lines()).containsExactly("(\"go\", 1)");
    }

    @Test
    void aMisspeltAttributeGetsAWarning() {
        assertThat(klaim("send", "a", "()", "--to", "their.rol == 1").err())
                .contains("warning: no node declares or sets the attribute 'rol'", "'role'");
    }

    @Test
    void aClientSendsReceivesAndSets() throws Exception {
        try (Client client = Client.connect(url, "secret")) {
            Space b = client.space("b");
            b.set(Map.of("role", "helper"));
            CompletableFuture<Tuple> message = b.async().receive(Where.anyone(), Formal.INT);
            await().until(() -> host.blocked().size() == 1);

            client.space("a").send(Where.attribute("role").is("helper"), 7);

            assertThat(message.get()).isEqualTo(Tuple.of(7));
            assertThat(b.attributes()).isEqualTo(Map.of("role", "helper", "battery", 9L));
        }
    }
}
