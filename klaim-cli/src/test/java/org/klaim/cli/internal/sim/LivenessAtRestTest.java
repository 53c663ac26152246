package org.klaim.cli.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.console.ExitStatus;

/** {@code run} and {@code sim} judge {@code eventually} and {@code stabilizes} at rest, as the checker does. */
class LivenessAtRestTest {
    private static final String NET = """
            node a, b, c, d
            link all
            tuple ("first")@b
            run { in("first")@b; out("ask")@b; in("answer"); logout(c); login(c); out("ask")@b; in("answer") }@a
            run { in("ask"); out("answer")@a; in("ask") }@b
            run { out("brief"); in("brief"); set lit = true; set lit = false }@c
            attr lit = false @c
            at 0s crash d
            at 0s restart d
            eventually "in the first state": readall("first")@b != []
            eventually "in passing": readall("brief")@c != []
            eventually "an attribute": c.lit
            eventually "never": readall("brief")@a != []
            eventually "never due": false after readall("brief")@a != []
            eventually "met in passing": readall("answer")@a != [] after readall("first")@b != []
            eventually "met only before": readall("answer")@a != [] after readall("ask")@b != []
            eventually "due at rest": false after true
            eventually "a link goes": not linked(a, c)
            eventually "a node goes": not alive(d)
            eventually "two are left": blocked() == 2
            eventually "all end": blocked() == 0
            stabilizes "stays": readall("brief")@c == []
            stabilizes "passes": readall("brief")@c != []
            """;

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"check", "sim --runs=30 --keep-going", "run", "run --hosts=2"})
    void theEnginesAgree(String command) throws IOException {
        Invocation run = invoke(NET, command + " --json");

        Map<String, Boolean> expected = new HashMap<>();
        for (String name : List.of(
                "in the first state",
                "an attribute",
                "in passing",
                "never due",
                "met in passing",
                "a link goes",
                "a node goes",
                "two are left",
                "stays")) {
            expected.put(name, true);
        }
        List.of("never", "met only before", "due at rest", "all end", "passes")
                .forEach(name -> expected.put(name, false));
        assertThat(run.json()).as(run.err()).containsEntry("properties", expected);
        assertThat(run.status()).isEqualTo(ExitStatus.FAILED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim", "run"})
    void aNetThatDoesNotRestLeavesThemUndecided(String command) throws IOException {
        Invocation run = invoke("""
                node a
                run { while true { sleep(1ms) } }@a
                eventually "e": true
                stabilizes "s": false
                """, command + " --for=50ms");

        assertThat(run.out()).containsPattern("\"e\" +undecided").containsPattern("\"s\" +undecided");
        assertThat(run.status()).isEqualTo(ExitStatus.LIMIT);
    }

    @Test
    void aFailureIsToldAsALasso() throws IOException {
        Invocation run = invoke("""
                node a, b
                link all
                run { out(1)@b }@a
                may cut 1
                eventually "arrives": readall(1)@b != []
                """, "sim --runs=50");

        assertThat(run.out()).containsSubsequence("cut a -- b", "stays in this state for ever", "no link");
    }

    @Test
    void aGoalThatMayHaveHeldWhileAnAnswerWasOnItsWayRaisesNoAlarm() throws IOException {
        Invocation run = invoke("""
                node a, b
                link all
                run { out(1)@b }@a
                run { in(1); in(2) }@b
                eventually "handed over": blocked() == 1 and readall(1)@b != []
                """, "sim --runs=30");

        assertThat(run.out()).containsPattern("\"handed over\" +undecided");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "at 0s pause a\nat 1s resume a\neventually \"one\": len(readall(1)@a) == 1",
                "eventually \"one\": blocked() == 1"
            })
    void aStateBetweenTwoEffectsOfOneInputCounts(String rest) throws IOException {
        Invocation run = invoke("node a, b\nlink all\nrun { out(1)@a }@b for _ in range(2)\n" + rest, "sim --runs=50");

        assertThat(run.status()).as(run.out()).isEqualTo(ExitStatus.OK);
    }

    private Invocation invoke(String net, String command) throws IOException {
        Path file = Files.writeString(directory.resolve("net.klaim"), net);
        return klaim(Stream.concat(Stream.of(command.split(" ", -1)), Stream.of(file))
                .toArray());
    }
}
