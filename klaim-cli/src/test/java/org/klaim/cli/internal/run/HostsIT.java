package org.klaim.cli.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.cli.internal.Checkout;
import org.klaim.cli.internal.Child;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.JsonTrees;

/** The commands that form clusters, as real processes. */
class HostsIT {
    private static final Path KLAIM = Checkout.DISTRIBUTION.resolve("bin/klaim");
    private static final Map<String, String> ENVIRONMENT =
            Map.of("KLAIM_OPTS", "-XX:TieredStopAtLevel=1", "KLAIM_TOKEN", "secret");
    private static final String ENDLESS = """
            node a, b
            link all
            run { out("kept")@b; print("running"); while true { sleep(50ms) } }@a
            """;

    @TempDir
    Path folder;

    private static ConditionFactory patiently() {
        return await().atMost(Duration.ofMinutes(2));
    }

    private Child klaim(String net, String command, Object... options) throws IOException {
        Path file = Files.writeString(Files.createTempFile(folder, "net", ".klaim"), net);
        return new Child(
                folder,
                ENVIRONMENT,
                Stream.concat(Stream.of(KLAIM, command, file), Stream.of(options))
                        .toArray());
    }

    @Test
    void aSpreadRunPrintsInOrderAndComesToRestWithItsFaultsAndErrors() throws Exception {
        String net = """
                node p[3], victim
                link all
                tuple ("token", 0)@p[0]
                proc Pass(next) {
                  while true {
                    in("token", !n)
                    print(n)
                    if n == 30 { eval({ assert false, "sent" })@next; return }
                    out("token", n + 1)@next
                  }
                }
                run Pass(p[(i + 1) % 3])@p[i] for i in range(3)
                tuple ("coin")@victim for _ in range(3)
                at 200ms lose ("coin")@victim
                at 200ms kill victim
                may lose 1 of [victim]
                measure "coins": len(readall("coin")@victim)
                """;
        try (Child run = klaim(net, "run", "--hosts", 3, "--json")) {
            Invocation done = run.finish();

            assertThat(done.status()).as(done.err()).isEqualTo(1);
            assertThat(done.err().lines().filter(line -> line.matches("\\d+")))
                    .containsExactlyElementsOf(IntStream.rangeClosed(0, 30)
                            .mapToObj(String::valueOf)
                            .toList());
            assertThat(done.err()).doesNotContain("WARN");
            assertThat(done.json()).containsEntry("complete", true).containsEntry("measures", Map.of("coins", 1L));
            assertThat(JsonTrees.asList(done.json().get("faults"))).hasSize(2);
            assertThat(JsonTrees.asList(done.json().get("blocked"))).hasSize(2);
            assertThat(JsonTrees.asList(done.json().get("errors")))
                    .singleElement()
                    .asString()
                    .contains("sent", "p[1]");
        }
    }

    @Test
    void selectsThatRaceAcrossHostsTimeOutAndLoseLinksTakeEachTupleOnce() throws Exception {
        String net = """
                node left, right, taker[4]
                link all
                run { for i in range(60) { out("job", self, i); sleep(i % 20) } }@x for x in [left, right]
                proc Take(count) {
                  while count > 0 {
                    choose patience in [1ms, 5ms, 1s]
                    select {
                      in("job", !from, !i)@left { out("got", from, i); count -= 1 }
                      in("job", !from, !i)@right { out("got", from, i); count -= 1 }
                      within patience { out("late") }
                    }
                  }
                }
                run Take(25)@t for t in taker
                at 50ms + 100ms * i cut left -- taker[i] for i in range(4)
                at 120ms + 100ms * i mend left -- taker[i] for i in range(4)
                fn jobs(state) = [[from, i] for x in nodes() for [_, from, i] in readall(state, _, _)@x]
                finally "each once": sort(jobs("got") + jobs("job")) == [[x, i] for x in [left, right] for i in range(60)]
                finally "some timed out": any([readall("late")@t != [] for t in taker])
                measure "taken": len(jobs("got"))
                """;
        try (Child run = klaim(net, "run", "--hosts", 3, "--json")) {
            Invocation done = run.finish();

            assertThat(done.status()).as(done.toString()).isZero();
            assertThat(done.json()).containsEntry("complete", true).containsEntry("measures", Map.of("taken", 100L));
        }
    }

    @Test
    void aSpreadRunOutlivesAWorkerAndLeavesNoneBehindWhenItIsKilled() throws Exception {
        try (Child run = klaim(ENDLESS, "run", "--hosts", 2)) {
            patiently().until(() -> run.out().contains("running"));
            List<ProcessHandle> workers = run.handle().children().toList();
            assertThat(workers).hasSize(2);

            workers.stream()
                    .filter(worker -> worker.info().commandLine().orElse("").contains("--position=1"))
                    .forEach(ProcessHandle::destroyForcibly);
            patiently().until(() -> run.err().contains("host 2: its JVM died"));
            run.handle().destroyForcibly();

            // An orphan that nobody has reaped still counts as alive, but has no command.
            patiently()
                    .until(() -> workers.stream()
                            .noneMatch(worker ->
                                    worker.isAlive() && worker.info().command().isPresent()));
        }
    }

    @Test
    void hostsJoinAnswerForEachOtherAndHandOnAReplicatedNodeAtSigterm() throws Exception {
        String net = "replicated node queue";
        try (Child first = klaim(net, "host", "--port", 0, "--json")) {
            patiently().until(() -> first.out().endsWith("\n"));
            Object cluster = JsonTrees.object(first.out()).get("cluster");
            try (Child second = klaim(net, "host", "--join", cluster, "--http", 0, "--json")) {
                patiently().until(() -> second.out().endsWith("\n"));
                Object url = JsonTrees.object(second.out()).get("http");
                Invocation.klaimWith(ENVIRONMENT, "out", "(\"job\")@queue", "--url", url, "--timeout", "1m");

                first.handle().destroy();

                assertThat(first.finish().err()).contains("not protected").doesNotContain("Exception");
                assertThat(Invocation.klaimWith(ENVIRONMENT, "in", "(_)@queue", "--url", url, "--timeout", "1m")
                                .out())
                        .isEqualTo("(\"job\")\n");
                patiently().until(() -> second.err().contains(cluster + " has left"));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "run --hosts 0 | from 1 to",
                "host --nodes c | unknown node 'c'",
                "host --join 5701 | HOST:PORT",
                "host --port 70000 | from 0 to 65535",
                "host --bind 0.0.0.0 | --trust-network",
                "host --bind 0.0.0.0 --trust-network | advertise",
                "host --tls-cert x.pem | --tls-key",
                "host --port 0 --tls-cert x.pem --tls-key x.pem --tls-ca x.pem | x.pem"
            })
    void badOptionsAreRefusedBeforeAnythingListens(String line, String complaint) throws IOException {
        List<Object> words = new ArrayList<>(List.of(line.split(" ", -1)));
        words.add(1, Files.writeString(folder.resolve("net.klaim"), ENDLESS));

        Invocation refused = Invocation.klaim(words.toArray());

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains(complaint);
    }
}
