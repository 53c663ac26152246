package org.klaim.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.klaim.net.Hosts.patiently;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;

/** What a host keeps in its data directory, and which directories it refuses. */
class DataDirectoryTest {
    private static final Net NET =
            Net.builder().replicatedNode("queue").tuple("queue", "declared").build();

    @TempDir
    Path folder;

    private Path data;

    @BeforeEach
    void nameTheDirectory() {
        data = folder.resolve("data ?#%é");
    }

    private Host start(Net net) {
        return Host.builder().data(data).start(net);
    }

    private Net parse(String source) throws IOException {
        return Net.parse(Files.writeString(folder.resolve("net.klaim"), source));
    }

    private void fill() throws InterruptedException {
        try (Host host = start(NET)) {
            for (int i = 0; i < 20; i++) {
                host.space("queue").out("job", i, "x".repeat(1_000));
            }
        }
    }

    /** The files of a host that has just had its power cut. */
    private Path copyWhileRunning() throws Exception {
        Path copy = folder.resolve("copy");
        try (Host host = start(NET)) {
            for (int i = 0; i < 20; i++) {
                host.space("queue").out("job", i, "x".repeat(1_000));
            }
            copy(data, copy);
        }
        return copy;
    }

    private static void copy(Path from, Path to) throws IOException {
        Files.createDirectories(to);
        try (Stream<Path> files = Files.list(from)) {
            // The lock file goes first, since the commit that it notes must not be later than the copied database.
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.copy(file, to.resolve(file.getFileName().toString()));
            }
        }
    }

    private Map<Path, String> contents() throws IOException {
        Map<Path, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(data)) {
            for (Path file : files.toList()) {
                contents.put(file, Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        return contents;
    }

    private void assertRefusedAndUnchanged(Supplier<Host> start, String... why) throws IOException {
        Map<Path, String> before = contents();
        assertThatThrownBy(() -> start.get().close())
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(why);
        assertThat(contents().equals(before)).as("the files are as they were").isTrue();
    }

    private void damage(String file, UnaryOperator<byte[]> change) throws IOException {
        Files.write(data.resolve(file), change.apply(Files.readAllBytes(data.resolve(file))));
    }

    private static byte[] flipInTuples(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1)
                .replace("x".repeat(500), "x".repeat(499) + "y")
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    @Test
    void tuplesAndClaimsSurviveAndDeclaredTuplesArePutOnce() throws Exception {
        try (Host host = start(NET)) {
            assertThat(host.address()).isEmpty();
            Space queue = host.space("queue");
            queue.in("declared");
            queue.out("kept");
            queue.out("claimed");
            queue.claim(Duration.ofMinutes(5), "claimed");
            copy(data, folder.resolve("copy"));
        }
        data = folder.resolve("copy");
        try (Host host = start(NET)) {
            assertThat(host.space("queue").readAll(Formal.ANY)).containsExactly(Tuple.of("kept"));
        }
    }

    @Test
    void nodesAreMatchedByNameAndStoredCodeRunsUnderAChangedNet() throws Exception {
        try (Host host = start(parse("""
                replicated node queue
                node audit
                proc Greet() { out("greeted") }
                tuple ("task", audit, { Greet() })@queue
                """))) {
            host.space("queue").read("task", Formal.ANY, Formal.ANY);
        }
        assertRefusedAndUnchanged(starter("replicated node queue\nnode audit"), "node queue", "Greet");
        assertRefusedAndUnchanged(
                starter("replicated node queue\nproc Greet() { }\ntuple ({ Greet() })@queue"), "node queue", "audit");
        assertRefusedAndUnchanged(starter("node queue, audit"), "1 tuple of node queue", "does not replicate");
        try (Host host = start(parse("""
                node audit, extra
                replicated node first, queue
                link all
                proc Other() { }
                proc Greet() { out("greeted") }
                tuple ("not at a first start", { Greet() })@queue
                run { in("task", !place, !code)@queue; eval(code)@place }@extra
                """))) {
            assertThat(host.space("audit").in(Formal.ANY)).isEqualTo(Tuple.of("greeted"));
            assertThat(host.space("queue").readAll(Formal.ANY, Formal.ANY)).isEmpty();
        }
    }

    private Supplier<Host> starter(String source) throws IOException {
        Net net = parse(source);
        return () -> start(net);
    }

    @Test
    void aDirectoryInUseIsRefused() throws Exception {
        try (Host host = start(NET)) {
            assertThatThrownBy(() -> start(NET))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("another host is using it");
            assertThat(host.space("queue").inp("declared")).isPresent();
        }
    }

    @Test
    void aNewerFormatIsRefused() throws Exception {
        fill();
        Files.writeString(data.resolve("klaim.format"), "Klaim data directory, format 2\n");
        assertRefusedAndUnchanged(() -> start(NET), "newer version", "format 2");
    }

    @Test
    void aDirectoryOfAnotherClusterIsRefused() throws Exception {
        fill();
        try (Host other = Host.builder().port(0).data(folder.resolve("other")).start(NET)) {
            assertRefusedAndUnchanged(
                    () -> Host.builder()
                            .data(data)
                            .join(other.address().orElseThrow())
                            .start(NET),
                    "another cluster");
            assertThat(other.space("queue").readAll("job", Formal.ANY, Formal.ANY))
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "flipped",
                "halved",
                "emptied",
                "overwritten",
                "removed",
                "without its format",
                "log flipped",
                "log removed"
            })
    void damageIsRefused(String how) throws Exception {
        if (how.startsWith("log")) {
            data = copyWhileRunning();
        } else {
            fill();
        }
        switch (how) {
            case "flipped" -> damage("klaim.db", DataDirectoryTest::flipInTuples);
            case "halved" -> damage("klaim.db", bytes -> Arrays.copyOf(bytes, bytes.length / 2));
            case "emptied" -> damage("klaim.db", bytes -> new byte[0]);
            case "overwritten" ->
                damage("klaim.db", bytes -> "no database".repeat(500).getBytes(StandardCharsets.UTF_8));
            case "removed" -> Files.delete(data.resolve("klaim.db"));
            case "without its format" -> Files.delete(data.resolve("klaim.format"));
            case "log flipped" -> damage("klaim.db-wal", DataDirectoryTest::flipInTuples);
            default -> Files.delete(data.resolve("klaim.db-wal"));
        }
        assertRefusedAndUnchanged(() -> start(NET), data.toString(), "damaged");
    }

    @Test
    void aTornWriteIsNoDamage() throws Exception {
        data = copyWhileRunning();
        // Half of one more frame of the write-ahead log.
        Files.write(
                data.resolve("klaim.db-wal"),
                "torn".repeat(500).getBytes(StandardCharsets.UTF_8),
                StandardOpenOption.APPEND);
        try (Host host = start(NET)) {
            assertThat(host.space("queue").readAll("job", Formal.INT, Formal.ANY))
                    .hasSize(20);
        }
    }

    @Test
    void aFirstHostThatHasLostItsDataWaitsForASlowerOneWithACopy() throws Exception {
        fill();
        int first = Hosts.freePort();
        int second = Hosts.freePort();
        Supplier<Host.Builder> builder = () ->
                Host.builder().join("127.0.0.1:" + first, "127.0.0.1:" + second).failureTimeout(Duration.ofMinutes(1));
        FutureTask<Host> empty = new FutureTask<>(
                () -> builder.get().port(first).data(folder.resolve("empty")).start(NET));
        new Thread(empty).start();
        patiently().during(Duration.ofMillis(1_800)).until(() -> !empty.isDone());
        try (Host survivor = builder.get().port(second).data(data).start(NET);
                Host restarted = empty.get()) {
            assertThat(restarted.space("queue").readAll("job", Formal.INT, Formal.ANY))
                    .hasSize(20);
            assertThat(survivor.hosts()).hasSize(2);
        }
    }

    @Test
    void aClusterWhosePowerWasCutComesBackOnOtherPorts() throws Exception {
        try (Hosts hosts = new Hosts(NET)) {
            Host first = hosts.add(hosts.builder().nodes("queue").data(folder.resolve("0")));
            hosts.add(hosts.builder().data(folder.resolve("1")));
            hosts.add(hosts.builder().data(folder.resolve("2")));
            first.space("queue").out("kept");
            for (String host : List.of("0", "1", "2")) {
                copy(folder.resolve(host), folder.resolve("cut-" + host));
            }
        }
        try (Hosts hosts = new Hosts(NET)) {
            Host first = hosts.add(hosts.builder().nodes("queue").data(folder.resolve("cut-0")));
            assertThat(first.whyNotReady()).get().asString().contains("no majority");
            hosts.add(hosts.builder().data(folder.resolve("cut-2")));
            assertThat(first.space("queue").readAll(Formal.ANY))
                    .containsExactly(Tuple.of("declared"), Tuple.of("kept"));
        }
    }

    @Test
    void aWholeClusterStopsAndComesBackOnOtherPorts() throws Exception {
        for (int life = 0; life < 2; life++) {
            try (Hosts hosts = new Hosts(NET)) {
                hosts.add(hosts.builder().nodes("queue").data(folder.resolve("0")));
                hosts.add(hosts.builder().data(folder.resolve("1")));
                Host third = hosts.add(hosts.builder().data(folder.resolve("2")));
                third.space("queue").out(life);
                assertThat(third.space("queue").readAll(Formal.ANY)).hasSize(2 + life);
                patiently().until(() -> third.whyNotReady().isEmpty());
            }
        }
    }
}
