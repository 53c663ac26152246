package org.klaim.cli.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;
import static org.klaim.cli.internal.JsonTrees.asObject;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.cli.internal.Invocation;

/** Small nets on which a checker easily answers wrongly. */
class WrongAnswersTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(Visit(x) < Visit(y)) == (x < y)",
                "(Pair(x, 2) < Pair(y, 1)) == (x < y)",
                "([Visit([x])] >= [Visit([y])]) == (x >= y)",
                "(Block(x) < Block(y)) == (x < y)",
                "(min([Visit(x), Visit(y)]) < Visit(y)) == (x < y)",
                "(sort([Block(x), Block(y)])[1] > Block(x)) == (x < y)",
                "(sort([[Visit(x), 1], [Visit(y), 2]])[0][1] == 1) == (x < y)"
            })
    void processesAreOrderedLikeTheFreshLocalitiesThatTheyHold(String claim) throws IOException {
        Path file = net("""
                node desk
                proc Visit(l) { out("seen")@l }
                proc Pair(l, n) { out(n)@l }
                run { new(x); new(y); assert %s }@desk
                """.formatted(claim.replaceAll("Block\\((.)\\)", "[{ out(1)@l } for l in [$1]][0]")));

        assertThat(klaim("check", file).status()).isZero();
        assertThat(klaim("sim", file, "--runs", 100).status()).isZero();
        assertThat(klaim("run", file).status()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--json", "--no-reduce"})
    void finallyIsUndecidedWhenNoRunComesToRest(String option) throws IOException {
        Path file = net("""
                node yard
                tuple ("ball")@yard
                run { while true { in("ball"); out("ball") } }@yard
                finally "impossible": false
                always "one ball": len(readall("ball")@yard) <= 1
                """);
        Invocation check =
                option.equals("--json") ? klaim("check", file, option) : klaim("check", file, "--json", option);

        assertThat(check.status()).isEqualTo(3);
        assertThat(asObject(check.json().get("properties")))
                .containsEntry("impossible", null)
                .containsEntry("one ball", true);
        assertThat(klaim("check", file).out()).contains("The answer is open: no run comes to rest");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "run { choose n in [1, 2]; while n == 2 { sleep(1) } }@a",
                "run { while true { sleep(1) } }@a; may kill 1"
            })
    void finallyIsDecidedWhenSomeRunComesToRest(String declarations) throws IOException {
        String net = "node a; " + declarations + "; finally \"ended\": blocked() == ";

        assertThat(klaim("check", net(net + 0)).status()).isZero();
        assertThat(klaim("check", net(net + 1)).status()).isEqualTo(1);
    }

    /** Each action that timed out may still arrive, so only equal requests that merely borrow a tuple are bounded. */
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            if out("note")@b within 1s { break }                 => 3
            new(key); if in("note", key)@b within 1s { break }   => 3
            if in("note", 1)@b within 1s { break }               => 0
            """)
    void endlessRetriesLeaveTheAnswerOpenUnlessTheyAreAlike(String attempt, int status) throws IOException {
        Path file = net("""
                node a, b capacity 1
                link a -- b
                run { while true { %s } }@a
                run { while true { in("note") } }@b
                """.formatted(attempt));

        assertThat(klaim("check", file, "--max-states", 200).status()).isEqualTo(status);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"if in(!n)@c within t { out(n); break }", "select { in(!n)@c { out(n); break }; within t {} }"})
    void aRetryDoesNotOvertakeWhatAnEarlierAttemptTookFromAnOrderedNode(String attempt) throws IOException {
        Path file = net("""
                node a; ordered node c; link all
                tuple (n)@c for n in [1, 2]
                run { for t in [0, 0, 1, 1, 5, 100] { %s } }@a
                finally "oldest first": readall(2)@a == []
                """.formatted(attempt));

        assertThat(klaim("check", file).status()).isZero();
        assertThat(klaim("sim", file, "--runs", 200).status()).isZero();
        assertThat(klaim("run", file).status()).isZero();
    }

    private Path net(String text) throws IOException {
        return Files.writeString(directory.resolve("net.klaim"), text);
    }
}
