package org.klaim.cli.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;
import static org.klaim.cli.internal.JsonTrees.asList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.cli.internal.Checkout;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.console.ExitStatus;

class SimTest {
    private static final Path KSET = Checkout.CASES.resolve("kset.klaim");

    @TempDir
    Path directory;

    @Test
    void aFailureShrinksToItsFaultsAndComesBackInEveryWay() {
        Path saved = directory.resolve("hang.json");
        Invocation found =
                klaim("sim", KSET, "--param=n=5", "--param=failures=2", "--runs=2000", "--save", saved, "--json");
        Object seed = asList(found.json().get("failed_seeds")).getFirst();

        assertThat(found.status()).isEqualTo(ExitStatus.FAILED);
        assertThat(asList(found.json().get("faults")))
                .hasSize(2)
                .allMatch(fault -> fault.toString().contains("crash"));
        assertThat(found.err()).contains("--param n=5 --param failures=2 --seed " + seed);
        for (Invocation again : List.of(
                klaim("sim", KSET, "--replay", saved, "--json"),
                klaim("sim", KSET, "--param=n=5", "--param=failures=2", "--seed", seed, "--json"))) {
            assertThat(again.status()).isEqualTo(ExitStatus.FAILED);
            assertThat(again.json()).containsEntry("trace_hash", found.json().get("trace_hash"));
        }
        assertThat(klaim("sim", KSET, "--replay", saved).out())
                .contains("has 2 faults", "kset.klaim:13  in(\"value\", !v)", "node down");
    }

    @Test
    void aSavedFailureSaysHowAnotherNetDiffers() {
        Path saved = directory.resolve("hang.json");
        klaim("sim", KSET, "--param=failures=2", "--runs=200", "--save", saved);

        Invocation otherParam = klaim("sim", KSET, "--param=n=4", "--replay", saved);
        Invocation otherFile = klaim("sim", Checkout.CASES.resolve("links.klaim"), "--replay", saved);

        assertThat(otherParam.err()).contains("another net", "param n was 3 and is now 4");
        assertThat(otherFile.err()).contains("another net", "the source has changed");
        assertThat(List.of(otherParam.status(), otherFile.status())).containsOnly(ExitStatus.BAD_INPUT);
    }

    @Test
    void faultsThatDoNotMatterAreShrunkAway() throws IOException {
        Invocation run = sim("""
                node a, b, idle[4]
                link all
                run { out(1)@b }@a
                may crash 6
                may cut 3
                finally "sent": readall(1)@b != [] or not alive(a) or not alive(b)
                """, "--runs=2000", "--json");

        assertThat(asList(run.json().get("faults"))).singleElement().asString().contains("cut a -- b");
    }

    @Test
    void anAlwaysSeesATupleThatIsTakenAtOnce() throws IOException {
        Invocation run = sim("""
                node a
                run { in(1) }@a
                run { sleep(1s); out(1) }@a
                always "never there": readall(1)@a == []
                """);

        assertThat(run.status()).isEqualTo(ExitStatus.FAILED);
    }

    @Test
    void noAlarmIsRaisedWhileAReplyOrARestartIsUnderWay() throws IOException {
        Invocation run = sim("""
                node a, b, c
                link all
                tuple (i)@c for i in range(2)
                run { for i in range(3000) { let x = [j for j in range(9)] }; out("last")@b }@a
                at 1s crash c
                at 2s restart c
                always "it ends with its out": blocked() + len(readall("last")@b) == 1
                always "both or none": len(readall(!_: int)@c) != 1
                sometimes "ended": blocked() == 0
                """, "--runs=50", "--json");

        assertThat(run.json())
                .containsEntry("properties", Map.of("it ends with its out", true, "both or none", true, "ended", true));
    }

    @Test
    void aNetThatNeverRestsSaysSo() throws IOException {
        String ticking = "node a\nrun { while true { sleep(1s) } }@a\n";
        Invocation timed = sim(ticking, "--for=1h");
        Invocation counted = sim(ticking, "--max-steps=1000");

        assertThat(timed.out()).contains("did not come to rest within --for 3600s");
        assertThat(timed.status()).isEqualTo(ExitStatus.OK);
        assertThat(counted.out()).contains("step limit of 1,000");
        assertThat(counted.status()).isEqualTo(ExitStatus.LIMIT);
        assertThat(sim(ticking + "finally \"f\": true", "--for=1m").status()).isEqualTo(ExitStatus.LIMIT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"P()", "spawn P()", "spawn P(); spawn P()", "while true { spawn { in(1) } }"})
    void aRunawayProcessUsesUpTheStepsAndIsPointedAt(String body) throws IOException {
        Invocation run = sim("node a\nproc P() { " + body + " }\nrun P()@a", "--max-steps=20000");

        assertThat(run.out()).containsPattern("still busy at \\S+:2:");
        assertThat(run.status()).isEqualTo(ExitStatus.LIMIT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pause b", "flaky a -- b loss 1"})
    void aNetThatCannotRestSaysSo(String fault) throws IOException {
        Invocation run = sim("node a, b\nlink all\nrun { out(1)@b }@a\nfinally \"f\": true", "--fault", fault);

        assertThat(run.out()).contains("never will");
        assertThat(run.status()).isEqualTo(ExitStatus.LIMIT);
    }

    @Test
    void theStoryOfALongRunKeepsItsFaultsAndItsEnd() throws IOException {
        Invocation run = sim("""
                node a, b
                run { for i in range(5000) { out(i); sleep(1ms) }; assert false, "too far" }@a
                at 2s crash b
                """);

        assertThat(run.out()).contains("crash b", "out(4999)", "too far");
        assertThat(run.out().lines()).hasSizeLessThan(100);
    }

    @Test
    void outcomesThatDifferOnlyInFreshNamesAreOne() throws IOException {
        Invocation run = sim("""
                node a
                run { new(x); new(y); choose z in [x, y]; out(x, 1); out(y, 2); out(z) }@a
                """, "--runs=40", "--outcomes", "--json");

        assertThat(asList(run.json().get("outcomes"))).hasSize(2);
    }

    @Test
    void aTakerThatWaitsAtAnotherNodeIsNotInFlight() throws IOException {
        assertThat(sim("node a, b\nlink all\nrun { in(1)@b }@a").out()).contains("in(1)@b  no match");
    }

    @Test
    void anOutWhoseAnswerIsLateDoesNotWaitForRoom() throws IOException {
        String net = """
                node a, b
                link all
                run { for i in range(50) { out(i)@there } }@here for [here, there] in [[a, b], [b, a]] for _ in range(3)
                """;

        for (int seed = 1; seed <= 20; seed++) {
            assertThat(sim(net, "--for=10ms", "--seed", seed).out()).doesNotContain("space full");
        }
    }

    @Test
    void printGoesAsideUnderJson() throws IOException {
        Invocation run = sim("node a\nrun { print(\"hello\") }@a", "--json");

        assertThat(run.err()).contains("hello");
        assertThat(run.json()).containsEntry("runs", 1L);
    }

    @Test
    void usersTextStaysTextInTheFiles() throws IOException {
        Path csv = directory.resolve("runs.csv");
        Path html = directory.resolve("runs.html");
        Invocation run = sim("""
                param n = 0
                node a
                run { out("</script><b>bold") }@a
                measure "=1+1": "@SUM(A1), \\"x\\""
                measure "<i>slanted": n
                """, "--sweep=n=-1..0", "--runs=2", "--csv", csv, "--report", html);

        assertThat(run.out()).contains("passed", "100%", "<i>slanted");
        assertThat(Files.readAllLines(csv))
                .hasSize(5)
                .startsWith("n,seed,passed,complete,messages,time_ms,'=1+1,<i>slanted,remote_actions")
                .element(1)
                .asString()
                .startsWith("-1,1,true,true,0,")
                .endsWith(",\"'@SUM(A1), \"\"x\"\"\",-1,0");
        assertThat(Files.readString(html)).contains("bold", "slanted").doesNotContain("<b>bold", "<i>slanted");
    }

    @Test
    void runsOnAllCoresAreThoseOfSingleSeeds() {
        List<Object> failing = LongStream.rangeClosed(1, 30)
                .filter(seed ->
                        klaim("sim", KSET, "--param=failures=2", "--seed", seed).status() == ExitStatus.FAILED)
                .<Object>mapToObj(seed -> seed)
                .toList();

        assertThat(klaim("sim", KSET, "--param=failures=2", "--runs=30", "--keep-going", "--json")
                        .json())
                .containsEntry("runs", 30L)
                .containsEntry("failed_seeds", failing);
        assertThat(failing).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--runs=0 | at least 1",
                "--sweep=n | NAME=VALUES",
                "--sweep=m=1,2 | --sweep: unknown param 'm'",
                "--sweep=n=3,x | --sweep: 'n' takes an int",
                "--sweep=n=5..3 | is empty",
                "--sweep=n=1..999999999999 | at most",
                "--csv=no/such/dir.csv | no directory",
                "--replay=missing.json | missing.json"
            })
    void badOptionsAreNamed(String option, String complaint) {
        Invocation run = klaim("sim", KSET, option);

        assertThat(run.err()).contains(complaint);
        assertThat(run.status()).isEqualTo(ExitStatus.BAD_INPUT);
    }

    @Test
    void aBadParamBesideAGoodSweepIsBlamedOnParam() {
        assertThat(klaim("sim", KSET, "--sweep=n=3,4", "--param=k=x").err()).startsWith("--param: 'k'");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            run { for i in range(3) { out(i)@b; out(i) } }@a                              => 3
            run { out(1)@b; read(_)@b; eval({})@b; if inp(1)@b {}; login(b) }@a           => 5
            run { in(1)@b }@a; run { sleep(1m); out(1) }@b                                => 1
            run { sleep(1); for i in range(9) { out(i)@b } }@a; at 0 flaky a -- b loss 0.5 => 9
            run { if in(1)@b within 3ms {} }@a; tuple (1)@b; at 0 slow b -> a by 1s       => 1
            run { select { in(1)@b {} read(2)@b {} in(3) {} } }@a; tuple (1)@b            => 2
            run { send(1); select { send(2) {} in(3) {} } }@a; run { receive(_) }@b       => 2
            run { select { when false send(1) {} in(3) {} } }@a; tuple (3)@a              => 0
            run { new(x); out(1)@x }@a                                                    => 0
            """)
    void eachActionOnAnotherNodeCountsOnce(String declarations, int count) throws IOException {
        Path csv = directory.resolve("runs.csv");
        Invocation run = sim(
                "param n = 0; node a, b; link all; " + declarations,
                "--sweep=n=1",
                "--runs=10",
                "--json",
                "--csv",
                csv);

        assertThat(run.out()).contains("\"remote_actions\":" + count + ".0,");
        assertThat(Files.readAllLines(csv).subList(1, 11)).allMatch(row -> row.endsWith("," + count));
    }

    private Invocation sim(String net, Object... options) throws IOException {
        Path file = Files.writeString(directory.resolve("net.klaim"), net);
        return klaim(
                Stream.concat(Stream.of("sim", file), Arrays.stream(options)).toArray());
    }
}
