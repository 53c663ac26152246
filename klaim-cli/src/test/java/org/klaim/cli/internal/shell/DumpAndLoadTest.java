package org.klaim.cli.internal.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Claim;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.cli.internal.Invocation;
import org.klaim.net.Host;
import org.klaim.net.Http;

class DumpAndLoadTest {
    /** As the first release with dumps wrote it. It must load for good. */
    private static final Path VERSION_1 = Path.of("src/test/resources/dumps/version-1.jsonl");

    private final Host host = Host.builder()
            .http(Http.on(0, "secret").maxBodyBytes(100_000))
            .start(Net.builder().node("queue").node("copy").build());
    private final Space queue = host.space("queue");

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        host.close();
    }

    private Invocation klaim(Object... args) {
        return Invocation.klaimWith(
                Map.of("KLAIM_URL", host.httpAddress().orElseThrow().toString(), "KLAIM_TOKEN", "secret"), args);
    }

    private Invocation loadFromStandardInput(byte[] bytes) {
        InputStream before = System.in;
        System.setIn(new ByteArrayInputStream(bytes));
        try {
            return klaim("load", "queue");
        } finally {
            System.setIn(before);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
    void aDumpOfVersionOneLoadsHoweverItWasSaved(String encoding) throws Exception {
        String sample = Files.readString(VERSION_1);
        Path file = Files.writeString(folder.resolve("saved"), sample.replace("\n", "\r\n"), Charset.forName(encoding));

        assertThat(klaim("load", "queue", file).err()).endsWith("Loaded 4 tuples into queue.\n");

        assertThat(queue.readAll("job", Formal.INT)).containsExactly(Tuple.of("job", 1), Tuple.of("job", 2));
        Claim claim = queue.claim(Duration.ofMinutes(1), "job", 1);
        assertThat(claim.attempt()).isEqualTo(3);
        String rounded = "(?<=_ms\":)\\d+";
        assertThat(klaim("dump", "queue").out().replaceAll(rounded, "")).isEqualTo(sample.replaceAll(rounded, ""));
    }

    @Test
    void manyTuplesComeBackInOrderThroughASmallBodyLimit() throws Exception {
        List<Tuple> tuples =
                IntStream.range(0, 30_000).mapToObj(i -> Tuple.of("job", -i)).toList();
        queue.outAll(tuples);
        Path file = folder.resolve("queue.jsonl");

        assertThat(klaim("dump", "queue", file)).isEqualTo(new Invocation(0, "", "Dumped 30,000 tuples of queue.\n"));
        assertThat(klaim("load", "copy", file, "--json").out()).contains("\"loaded\":30000");

        assertThat(host.space("copy").readAll("job", Formal.INT)).isEqualTo(tuples);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                  | 3 | cut off
            {"tuple":[3                         | 4 | the line is cut off
            {"tuple":[3]x}                      | 4 | not valid JSON
            {"tupel":[3]}                       | 4 | did you mean 'tuple'
            {"tuple":[3],"ttl_ms":-1}           | 4 | 'ttl_ms' must be a whole number
            {"end":3}                           | 4 | should have 3 tuples, and has 2
            {"version":2}                       | 4 | has version 2
            """)
    void aDamagedDumpIsRefusedWithItsLineAndSaysWhatWasLoaded(String last, int line, String problem) throws Exception {
        Path file =
                Files.writeString(folder.resolve("dump"), "{\"version\":1}\n{\"tuple\":[1]}\n{\"tuple\":[2]}\n" + last);

        Invocation fromFile = klaim("load", "queue", file);
        assertThat(fromFile.status()).isEqualTo(2);
        assertThat(fromFile.err()).contains("dump:" + line + ": ", problem, "Nothing was loaded.");
        assertThat(queue.readAll(Formal.INT)).isEmpty();

        assertThat(loadFromStandardInput(Files.readAllBytes(file)).err())
                .contains("standard input:" + line + ": ", "Loaded the 2 tuples before that");
        assertThat(queue.readAll(Formal.INT)).hasSize(2);
    }

    @Test
    void aLoadThatTheHostStopsCanGoOn() throws Exception {
        String dump =
                "{\"version\":1}\n{\"tuple\":[1]}\n\n{\"tuple\":[{\"loc\":\"gone\"}]}\n{\"tuple\":[3]}\n{\"end\":3}\n";
        Path file = Files.writeString(folder.resolve("dump"), dump);

        assertThat(klaim("load", "queue", file).err()).contains("dump:4: unknown node 'gone'", "--skip 1 goes on");
        assertThat(klaim("load", "queue", file, "--skip", 2).status()).isZero();
        assertThat(queue.readAll(Formal.ANY)).containsExactly(Tuple.of(1), Tuple.of(3));
    }

    @Test
    void aFailedDumpLeavesTheOldFile() throws IOException {
        Path file = Files.writeString(folder.resolve("backup"), "old");

        assertThat(klaim("dump", "qeue", file).err()).contains("did you mean 'queue'");
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("backup");
    }
}
