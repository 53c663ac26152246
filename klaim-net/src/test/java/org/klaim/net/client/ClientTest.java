package org.klaim.net.client;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Claim;
import org.klaim.Formal;
import org.klaim.Hold;
import org.klaim.Net;
import org.klaim.Proc;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.client.Client;
import org.klaim.net.Host;
import org.klaim.net.Http;

/** What a client has beyond the contract of a space: connecting, rights, code that it cannot read, and closing. */
class ClientTest {
    private Host host;
    private URI url;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        Path net = Files.writeString(folder.resolve("net.klaim"), """
                node queue attempts 3
                node results
                link all
                proc Double(n) { out("doubled", 2 * n) }
                tuple ("code", { out("ran") })@queue
                """);
        Path tokens = Files.writeString(folder.resolve("tokens.json"), """
                {"tokens": [{"name": "worker", "token": "w", "allow": {"queue": ["in"], "results": ["out"]}}]}
                """);
        host = Host.builder()
                .http(Http.on(0, "main").allowEval().tokens(tokens).maxWaiting(2))
                .start(Net.parse(net));
        url = host.httpAddress().orElseThrow();
    }

    @AfterEach
    void stop() {
        host.close();
    }

    private Client connect(String token) throws IOException {
        return Client.connect(List.of(url), token);
    }

    @Test
    void connectingSaysWhatIsWrong() throws IOException {
        assertThatThrownBy(() -> connect("wrong"))
                .isInstanceOf(SecurityException.class)
                .hasMessage(url + " refused the token");
        assertThatThrownBy(() -> Client.connect(url + "/elsewhere", "main")).hasMessageContaining("404");
        assertThatThrownBy(() -> Client.connect("ftp://127.0.0.1", "main"))
                .hasMessageContaining("not the URL of a gateway");
        assertThatThrownBy(() -> Client.connect(List.of(), "main")).hasMessageContaining("at least one");
        try (Client client = Client.connect(url + "/elsewhere, " + url + "/#token=main", "main")) {
            assertThatThrownBy(() -> client.space("qeue")).hasMessageContaining("did you mean 'queue'");
        }
        host.close();
        assertThatThrownBy(() -> connect("main"))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("cannot reach a gateway: " + url);
    }

    @Test
    void aTokenDoesOnlyWhatItMay() throws Exception {
        host.space("queue").out("job");
        try (Client client = connect("w")) {
            Space queue = client.space("queue");
            Space results = queue.at("results");

            assertThatThrownBy(() -> queue.out(1))
                    .isInstanceOf(SecurityException.class)
                    .hasMessage("the token 'worker' lacks the right 'out' at queue");
            assertThatThrownBy(() -> queue.readp("job")).hasMessageContaining("'read' at queue");
            assertThatThrownBy(() -> queue.hold(ofMinutes(1), 1)).hasMessageContaining("'out' at queue");
            assertThatThrownBy(() -> results.inAll(Formal.ANY)).hasMessageContaining("'in' at results");
            assertThatThrownBy(() -> results.holdIfAbsent(Template.of(1), ofMinutes(1), 1))
                    .hasMessageContaining("'read' at results");
            assertThatThrownBy(() -> results.eval("Double", 1)).hasMessageContaining("'eval' at results");
            assertThatThrownBy(() -> results.out(List.of(Proc.of("Double", 1))))
                    .hasMessageContaining("'eval' at results");
            results.out(1);
            queue.claim(ofMinutes(1), "job").commit(Tuple.of("done"));
        }
        assertThat(host.space("queue").readp("done")).isPresent();
    }

    @Test
    void eachTokenHasIdempotencyKeysOfItsOwn() throws Exception {
        try (Client main = connect("main");
                Client worker = connect("w");
                Client sameWorker = connect("w")) {
            for (Client client : List.of(main, worker, sameWorker)) {
                client.space("results").idempotent("key").out(1);
            }
        }
        assertThat(host.space("results").readAll(1)).hasSize(2);
    }

    @Test
    void codeOfTheNetCanBeCalledAndCarried() throws Exception {
        try (Client client = connect("main")) {
            Space queue = client.space("queue");
            queue.eval("Double", 21);
            queue.eval((Proc) queue.in("code", Formal.PROCESS).get(1));

            assertThat(queue.in("doubled", Formal.INT).getLong(1)).isEqualTo(42);
            assertThat(queue.in("ran")).isEqualTo(Tuple.of("ran"));
        }
    }

    @Test
    void waitingTakesHaveALimitAndCallbacksMustNotBlock() throws Exception {
        try (Client client = connect("main")) {
            Space space = client.space("results");
            CompletableFuture<?> blocking = space.async()
                    .in(1)
                    .thenRun(() -> assertThatThrownBy(() -> space.readp(1)).hasMessageContaining("use async()"));
            CompletableFuture<Tuple> second = space.async().in(1);

            assertThatThrownBy(() -> space.in(1))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("http-max-waiting is 2");
            space.outAll(List.of(Tuple.of(1), Tuple.of(1)));
            second.get();
            await().until(blocking::isDone);
            blocking.get();
        }
    }

    @Test
    void closingFailsCallsGivesBackClaimsAndHoldsAndEndsItsThreads() throws Exception {
        Space inside = host.space("queue");
        inside.out("job");
        Client client = connect("main");
        Space queue = client.space("queue");
        CompletableFuture<Tuple> waiting = queue.async().in("later");
        Claim claim = queue.claim(ofMinutes(1), "job");
        Hold hold = queue.hold(ofMinutes(1), "online");

        client.close();

        assertThatThrownBy(waiting::get).hasRootCauseMessage("the client is closed");
        assertThatThrownBy(() -> queue.out(1)).isInstanceOf(IllegalStateException.class);
        assertThat(hold.isHeld()).isFalse();
        assertThat(inside.readp("online")).isEmpty();
        assertThat(inside.claim(ofMinutes(1), "job").attempt()).isEqualTo(claim.attempt());
        inside.out("later");
        assertThat(inside.readp("later")).isPresent();
        await().pollInterval(ofMillis(10))
                .untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                        .noneMatch(thread -> thread.getName().startsWith("klaim-client")));
    }
}
