package org.klaim.cli.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;
import static org.klaim.cli.internal.JsonTrees.asList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.JsonTrees;
import org.klaim.cli.internal.console.ExitStatus;

/** Files that releases have stored must open for good. Never regenerate them: {@code X.*.json} is of {@code X.klaim}. */
class StoredFailuresTest {
    private static final Path STORED = Path.of("src/test/resources/saved-failures");

    static List<Path> savedFailures() throws IOException {
        try (Stream<Path> files = Files.walk(STORED)) {
            return files.filter(file -> file.toString().endsWith(".saved.json"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("savedFailures")
    void aStoredFailureReplaysAndFailsAsItDid(Path saved) throws IOException {
        Invocation replay = klaim("sim", netOf(saved), "--replay", saved);

        assertThat(replay.status()).as(replay.err()).isEqualTo(ExitStatus.FAILED);
        assertThat(asList(JsonTrees.object(Files.readString(saved)).get("failed")))
                .isNotEmpty()
                .allSatisfy(line -> assertThat(replay.out()).contains(line.toString()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"two-phase-commit", "race", "race.seed-only", "relay", "late-take"})
    void aStoredScheduleGivesTheVerySameRun(String name) throws IOException {
        Path saved = STORED.resolve("version-1/" + name + ".saved.json");
        Invocation replay = klaim("sim", netOf(saved), "--replay", saved, "--json");

        assertThat(Files.readString(saved)).contains((String) replay.json().get("trace_hash"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim", "check", "run"})
    void wordsOfLaterFeaturesAreStillANetsOwnNames(String command) {
        Invocation run = klaim(command, STORED.resolve("version-1/free-words.klaim"));

        assertThat(run.status()).as(run.err()).isEqualTo(ExitStatus.OK);
        assertThat(run.out()).containsPattern("\"as before\" +holds");
    }

    private static Path netOf(Path saved) {
        return saved.resolveSibling(saved.getFileName().toString().replaceFirst("\\..*", ".klaim"));
    }
}
