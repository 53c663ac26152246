package org.klaim.net.client;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.klaim.Formal.INT;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Claim;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.client.Client;
import org.klaim.net.Host;
import org.klaim.net.Http;

/** Each action takes effect once, whenever the connection fails. Two proxies to one host stand for two hosts. */
class ClientFailoverTest {
    private final Host host =
            serve(Net.builder().node("plain").replicatedNode("replicated").build());
    private final FaultyProxy first;
    private final FaultyProxy second;
    private final Client client;

    ClientFailoverTest() throws IOException {
        first = new FaultyProxy(host.httpAddress().orElseThrow());
        second = new FaultyProxy(host.httpAddress().orElseThrow());
        client = Client.builder().failureTimeout(ofSeconds(1)).connect(List.of(first.url(), second.url()), "secret");
    }

    private static Host serve(Net net) {
        return Host.builder().http(Http.on(0, "secret")).start(net);
    }

    @AfterEach
    void close() throws IOException {
        client.close();
        first.close();
        second.close();
        host.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "replicated"})
    void actionsWhoseAnswersWereLostAreNotRepeated(String node) throws Exception {
        Space inside = host.space(node);
        inside.outAll(List.of(Tuple.of("take", 1), Tuple.of("take", 2), Tuple.of("claim", 1), Tuple.of("claim", 2)));
        Space.Async async = client.space(node).async();

        first.loseAnswers();
        CompletableFuture<Tuple> take = async.in("take", INT);
        CompletableFuture<Claim> claim = async.claim(ofMinutes(1), "claim", INT);
        CompletableFuture<Void> put = async.out("put");
        inside.read("put");
        first.cut();

        put.get();
        assertThat(take.get()).isEqualTo(Tuple.of("take", 1));
        assertThat(claim.get().tuple()).isEqualTo(Tuple.of("claim", 1));
        assertThat(inside.readAll("put")).hasSize(1);
        assertThat(inside.readAll(Formal.STRING, INT)).containsExactly(Tuple.of("take", 2), Tuple.of("claim", 2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "replicated"})
    void aTakeThatIsGivenUpWhileItsAnswerIsLostLosesNothing(String node) throws Exception {
        Space inside = host.space(node);
        inside.out("job", 1);

        first.loseAnswers();
        CompletableFuture<Tuple> take = client.space(node).async().in("job", INT);
        await().pollInterval(ofMillis(5)).until(() -> inside.readp("job", INT).isEmpty());
        assertThat(take.cancel(false)).isTrue();
        first.cut();

        assertThat(inside.in("job", INT)).isEqualTo(Tuple.of("job", 1));
        assertThat(client.space(node).readAll("job", INT)).isEmpty();
    }

    @Test
    void requestsThatAFrozenHostReadsLateHaveNoEffect() throws Exception {
        Space space = client.space("plain");
        space.out("ready");

        first.freeze();
        CompletableFuture<Tuple> abandoned = space.async().in("job", INT);
        space.out("other", 1);
        abandoned.cancel(false);
        space.out("job", 1);
        first.thaw();
        await().pollInterval(ofMillis(5)).until(first::isDrained);

        assertThat(space.readAll(Formal.STRING, INT)).containsExactly(Tuple.of("other", 1), Tuple.of("job", 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "replicated"})
    void pipelinedActionsSurviveCutsAtAnyMomentInOrder(String node) throws Exception {
        int count = 6_000;
        Random random = new Random(1);
        Space space = client.space(node);
        List<CompletableFuture<?>> puts = new ArrayList<>();
        List<CompletableFuture<Tuple>> takes = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            puts.add(space.async().out("ordered", i));
            puts.add(space.async().out("taken", i));
            takes.add(space.async().in("taken", INT));
            takes.get(Math.max(0, i - random.nextInt(500))).cancel(false);
            if (random.nextInt(400) == 0) {
                puts.get(random.nextInt(puts.size())).join();
                first.cut();
                second.cut();
            }
        }
        puts.forEach(CompletableFuture::join);

        List<Long> seen = new ArrayList<>();
        takes.stream()
                .filter(take -> !take.cancel(false))
                .forEach(take -> seen.add(take.join().getLong(1)));
        await().pollInterval(ofMillis(10)).until(() -> {
            space.inAll("taken", INT).forEach(tuple -> seen.add(tuple.getLong(1)));
            return seen.size() >= count;
        });
        List<Long> all = LongStream.range(0, count).boxed().toList();
        assertThat(seen.stream().sorted().toList()).isEqualTo(all);
        assertThat(space.readAll("ordered", INT).stream()
                        .map(tuple -> tuple.getLong(1))
                        .toList())
                .isEqualTo(all);
    }

    @Test
    void aClientOutlivesAChangeOfTheNet() throws Exception {
        Space plain = client.space("plain");
        Space removed = client.space("replicated");
        try (Host changed =
                serve(Net.builder().node("added").node("other").node("plain").build())) {
            first.forwardTo(changed.httpAddress().orElseThrow());
            second.forwardTo(changed.httpAddress().orElseThrow());
            host.close();

            plain.out("home", client.locality("plain"));

            assertThat(changed.space("plain")
                            .read("home", Formal.LOCALITY)
                            .getLocality(1)
                            .name())
                    .isEqualTo("plain");
            assertThat(plain.in("home", Formal.LOCALITY).getLocality(1)).isEqualTo(client.locality("plain"));
            assertThatThrownBy(() -> removed.out(1)).hasMessageContaining("unknown node 'replicated'");
        }
    }

    @Test
    void whileNoHostAnswersATimedCallEndsAndHasNoEffect() throws Exception {
        Space space = client.space("plain");
        first.close();
        second.close();

        assertThat(space.within(ofMillis(50)).in("job")).isEmpty();
        assertThatThrownBy(() -> space.within(ofMillis(50)).out("job")).hasMessageContaining("did not finish");
        assertThat(host.space("plain").readp("job")).isEmpty();
    }
}
