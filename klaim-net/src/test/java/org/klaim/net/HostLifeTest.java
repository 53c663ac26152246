package org.klaim.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.klaim.net.Hosts.freePort;
import static org.klaim.net.Hosts.patiently;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Claim;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;

/** Hosts that come and go in good order. */
class HostLifeTest {
    private static final Net PAIR = Net.builder().node("a").node("b").linkAll().build();

    private static CompletableFuture<Host> startAside(Host.Builder builder) {
        return CompletableFuture.supplyAsync(() -> builder.start(PAIR), task -> new Thread(task).start());
    }

    @Test
    void aHostWaitsForTheOneItJoinsAndAFirstHostThatComesBackFindsItsCluster() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        int port = freePort();
        Host.Builder founder = Host.builder().port(port).nodes("a");
        CompletableFuture<Host> early =
                startAside(Host.builder().join("localhost:" + port).nodes("b"));

        try (Host first = founder.start(PAIR);
                Host second = early.get()) {
            second.space("b").at("a").out("in the first life");
            first.close();
            CompletableFuture<Void> out = second.space("b").at("a").async().out("in the second life");

            try (Host again = founder.start(PAIR)) {
                assertThatThrownBy(() -> founder.start(PAIR))
                        .hasMessageContaining("cannot listen on 127.0.0.1:" + port);
                out.get();
                assertThat(again.space("a").readAll(Formal.ANY)).containsExactly(Tuple.of("in the second life"));
            }
        }
        patiently()
                .untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                        .filteredOn(thread -> !before.contains(thread))
                        .extracting(Thread::getName)
                        .noneMatch(name -> name.matches("(hz\\.|vert\\.?x|klaim).*")));
    }

    @Test
    void hostsThatNameOnlyEachOtherFormOneCluster() throws Exception {
        int one = freePort();
        int other = freePort();
        CompletableFuture<Host> a =
                startAside(Host.builder().port(one).join("127.0.0.1:" + other).nodes("a"));
        CompletableFuture<Host> b =
                startAside(Host.builder().port(other).join("127.0.0.1:" + one).nodes("b"));

        try (Host first = a.get();
                Host second = b.get()) {
            first.space("a").at("b").out("met");
            assertThat(second.space("b").inp("met")).isPresent();
        }
    }

    @Test
    void aHostThatFindsNobodySaysWhereItLooked() throws Exception {
        String nowhere = "127.0.0.1:" + freePort();

        assertThatThrownBy(() -> Host.builder()
                        .join(nowhere)
                        .joinTimeout(Duration.ofMillis(300))
                        .start(PAIR))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("found no cluster", nowhere);
    }

    @Test
    void aScheduledFaultStrikesOnceAndWaitsForItsNodeToHaveAHost(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("net.klaim"), """
                node a, b
                link a -- b for _ in range(3)
                tuple ("coin")@b for _ in range(3)
                at 0s cut a -- b
                at 1ms lose ("coin")@b
                at 2ms pause a
                """);
        try (Hosts hosts = new Hosts(Net.parse(file))) {
            Host first = hosts.add("a");
            Host second = hosts.add("b");
            patiently().until(() -> first.faults().resume("a"));

            assertThat(second.space("b").readAll("coin")).hasSize(2);
            assertThat(Stream.generate(() -> first.faults().cut("a", "b")).limit(3))
                    .containsExactly(true, true, false);
        }
    }

    @Test
    void leavingHostsHandAReplicatedNodeOnWithItsTuplesClaimsAndCalls() throws Exception {
        Net net =
                Net.builder().replicatedNode("queue").tuple("queue", "declared").build();
        try (Hosts hosts = new Hosts(net)) {
            List<Host> leaving = List.of(hosts.add("queue"), hosts.add());
            Host last = hosts.add();
            Space queue = last.space("queue");
            Claim claim = queue.claim(Duration.ofMinutes(5), "declared");
            String padding = "x".repeat(500);
            List<Tuple> tuples = new ArrayList<>();

            for (Host host : leaving) {
                // Enough for the journal to be compacted, with more on its way when the host goes.
                List<CompletableFuture<Void>> outs = new ArrayList<>();
                for (int i = 0; i < 8_000; i++) {
                    tuples.add(Tuple.of(tuples.size(), padding));
                    outs.add(queue.async().out(tuples.getLast()));
                }
                outs.get(outs.size() / 2).get();
                hosts.remove(host);
                outs.forEach(CompletableFuture::join);
            }
            claim.commit(Tuple.of("committed"));

            assertThat(last.hosts()).containsExactly(Map.entry(last.address().orElseThrow(), List.of("queue")));
            assertThat(queue.readAll(Formal.INT, Formal.ANY)).isEqualTo(tuples);
            assertThat(queue.readAll(Formal.ANY)).containsExactly(Tuple.of("committed"));
        }
    }
}
