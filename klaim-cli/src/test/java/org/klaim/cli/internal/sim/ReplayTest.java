package org.klaim.cli.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.internal.story.saved.SavedFailure;

/** What {@code --replay} makes of a failure that either engine has saved, once the net or the engine has changed. */
class ReplayTest {
    private static final String LOST_UPDATE = """
            param step = 1
            node store, client[2]
            link all
            tuple ("count", 0)@store
            proc Add() {
              read("count", !n)@store
              in("count", _)@store
              out("count", n + step)@store
            }
            run Add()@c for c in client
            finally "both count": readall("count", 2 * step)@store != []
            """;

    private static final String SPINS = """
            node a
            run { while true { out(1); in(1) } }@a
            run { in("go"); out("done") }@a
            eventually "done": readall("done")@a != []
            """;

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"sim --runs=100", "check"})
    void anEditedNetIsToldTheSavedStoryAndWhereItDeparts(String finder) throws IOException {
        save(LOST_UPDATE, finder);
        Path page = directory.resolve("page.html");
        Invocation replay =
                replay(LOST_UPDATE.replace("read(", "in(").replace("  in(\"count\", _)@store\n", ""), "--report", page);

        assertThat(replay.out())
                .containsSubsequence(
                        "as it was saved",
                        "net.klaim:6  read(\"count\", !n)@store",
                        "out(\"count\", 1)@store",
                        "\"both count\" does not hold")
                .containsPattern(
                        "departs from the saved run at step 1:\n +saved .* read\\(.*\n +now .* in\\(.*net.klaim:6");
        assertThat(replay.err()).contains("the source has changed");
        assertThat(replay.status()).isEqualTo(ExitStatus.BAD_INPUT);
        assertThat(Files.readString(page)).contains("departs at step", "read(");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim --runs=100", "check"})
    void theFailureComesBackAfterAnEditThatDoesNotTouchIt(String finder) throws IOException {
        save(LOST_UPDATE, finder);
        Invocation replay = replay("node early\nrun { in(0) }@early\n"
                + LOST_UPDATE.replace("\nrun Add", "\nrun { in(0) }@store\nrun Add"));

        assertThat(replay.out()).contains("net.klaim:8  read(").containsPattern("\"both count\" +FAILS");
        assertThat(replay.err()).contains("still takes the saved steps");
        assertThat(replay.status()).isEqualTo(ExitStatus.FAILED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim --runs=100", "check"})
    void theSameStepsMayNoLongerFail(String finder) throws IOException {
        save(LOST_UPDATE, finder);
        Invocation replay = replay(LOST_UPDATE.replace("2 * step", "_"));

        assertThat(replay.out()).contains("out(\"count\", 1)@store", "no longer lead to a failure");
        assertThat(replay.status()).isEqualTo(ExitStatus.BAD_INPUT);
    }

    @Test
    void aFailureOutlastsTheSchedulerThatFoundIt() throws IOException {
        save(LOST_UPDATE + "may crash 1 of client", "sim --runs=100");
        Path file = directory.resolve("saved.json");
        SavedFailure saved = SavedFailure.read(file);
        new SavedFailure(
                        "sim",
                        saved.origin(),
                        saved.settings(),
                        saved.failed(),
                        Map.of("scheduler", "0"),
                        saved.story())
                .write(file);
        Invocation replay = replay(LOST_UPDATE + "may crash 1 of client");

        assertThat(replay.out()).contains(saved.failed());
        assertThat(replay.status()).isEqualTo(ExitStatus.FAILED);
    }

    @Test
    void anotherParamIsAnEditToo() throws IOException {
        save(LOST_UPDATE, "check");
        Invocation replay = replay(LOST_UPDATE, "--param=step=5", "--json");

        assertThat(replay.err()).contains("out(\"count\", 5)@store", "param step was 1 and is now 5");
        assertThat((Long) replay.json().get("departs_at_step")).isBetween(3L, 4L);
    }

    @Test
    void theStoryIsToldEvenIfTheNetCannotBeRead() throws IOException {
        save(LOST_UPDATE, "sim --runs=100");
        Invocation replay = replay("node store,");

        assertThat(replay.out()).contains("read(\"count\", !n)@store", "\"both count\" does not hold");
        assertThat(replay.err()).contains("net.klaim:1:");
        assertThat(replay.status()).isEqualTo(ExitStatus.BAD_INPUT);
    }

    @Test
    void aLassoReplaysOnlyWhileItsCycleIsFair() throws IOException {
        save(SPINS, "check");
        Invocation stillFair = replay("node b\nrun { in(0) }@b\n" + SPINS);
        Invocation unfair = replay(SPINS + "run { out(\"go\") }@a\n");

        assertThat(stillFair.out()).contains("repeat for ever").containsPattern("\"done\" +FAILS");
        assertThat(unfair.out()).contains("no longer form a cycle that a fair run can repeat");
        assertThat(List.of(stillFair.status(), unfair.status()))
                .containsExactly(ExitStatus.FAILED, ExitStatus.BAD_INPUT);
    }

    @Test
    void aRunTooLongToSaveWholeStillReplays() throws IOException {
        String net = "node a\nrun { for i in range(11000) { out(i); in(i) }; assert false }@a";
        save(net, "sim");

        assertThat(replay(net).status()).isEqualTo(ExitStatus.FAILED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim", "check"})
    void theEncodingIsSavedToo(String finder) throws IOException {
        Path net = Files.writeString(
                directory.resolve("net.klaim"),
                "node a\nrun { assert false, \"Łódź\" }@a",
                Charset.forName("ISO-8859-2"));
        klaim(finder, net, "--encoding=ISO-8859-2", "--save", directory.resolve("saved.json"));
        Invocation replay = klaim("sim", net, "--replay", directory.resolve("saved.json"));

        assertThat(replay.err()).contains("Łódź").doesNotContain("differs", "warning");
        assertThat(replay.status()).isEqualTo(ExitStatus.FAILED);
    }

    @Test
    void anyMatchIsSavedToo() throws IOException {
        String net = "node a\ntuple (i)@a for i in range(2)\nrun { in(!i); assert i == 0 }@a";
        save(net, "sim --any-match --runs=50");

        assertThat(replay(net).out()).contains("The saved run has 0 faults", "-> (1)");
    }

    private void save(String net, String command) throws IOException {
        Path file = Files.writeString(directory.resolve("net.klaim"), net);
        Invocation found = klaim(Stream.concat(
                        Stream.of(command.split(" ", -1)), Stream.of(file, "--save", directory.resolve("saved.json")))
                .toArray());
        assertThat(found.status()).as(found.err()).isEqualTo(ExitStatus.FAILED);
    }

    private Invocation replay(String net, Object... options) throws IOException {
        Path file = Files.writeString(directory.resolve("net.klaim"), net);
        return klaim(
                Stream.concat(Stream.of("sim", file, "--replay", directory.resolve("saved.json")), Stream.of(options))
                        .toArray());
    }
}
