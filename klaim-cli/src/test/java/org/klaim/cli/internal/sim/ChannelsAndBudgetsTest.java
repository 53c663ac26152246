package org.klaim.cli.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;
import static org.klaim.cli.internal.JsonTrees.asList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.console.ExitStatus;

/** Ordered and unordered nodes, and the budgets that double, restart and split, in the simulator and live. */
class ChannelsAndBudgetsTest {
    private static final String TAKES_ONE = """
            node a
            tuple (i)@a for i in range(3)
            run { in(!i); let rest = inall(_); out("first", i) }@a
            """;

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"'', 1, 3", "ordered, 1, 1", "unordered, 3, 3"})
    void onlyAnUnorderedNodeServesAnyMatch(String order, int outcomes, int withAnyMatch) throws IOException {
        String net = order + " " + TAKES_ONE;

        assertThat(outcomes(net)).hasSize(outcomes);
        assertThat(outcomes(net, "--any-match")).hasSize(withAnyMatch);
    }

    @Test
    void anUnorderedNodeShufflesLiveToo() throws IOException {
        Invocation run = invoke("run", """
                unordered node a
                tuple (i)@a for i in range(200)
                run { let all = []; for _ in range(200) { in(!i); all += [i] }; out("order", all) }@a
                finally "each once": [sort(all) for [_, all] in readall("order", _)@a] == [range(200)]
                finally "shuffled": readall("order", range(200))@a == []
                """);

        assertThat(run.status()).as(run.out() + run.err()).isEqualTo(ExitStatus.OK);
    }

    @Test
    void aDuplicateKeepsTheOrderOfAnOrderedNode() throws IOException {
        List<Object> outcomes = outcomes("""
                ordered node c
                run { out(1); out(2) }@c
                run { sleep(1s); let all = []; while true { if inp(!i) { all += [i] } else { break } }; out("got", all) }@c
                may duplicate 1
                """);

        assertThat(outcomes.toString()).contains("[1, 1, 2]", "[1, 2, 2]").doesNotContain("[1, 2, 1]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            may duplicate 1 of b                  | duplicate
            may crash 1 of b; may restart 1       | restart b
            at 0s crash b; may restart 1 of b     | restart b
            may partition 1 of b                  | partition [b]
            """)
    void eachEngineSpendsABudget(String budget, String fault) throws IOException {
        String net = "node a, b\nlink all\ntuple (0)@b\nrun { out(1)@b }@a\n" + budget.replace("; ", "\n");

        for (String engine : List.of("sim", "run")) {
            Invocation run = invoke(engine, net, "--seed=2", "--json");
            assertThat(run.json().get("faults")).as(engine).asString().contains(fault);
        }
    }

    @Test
    void aPartitionMayHealOrStay() throws IOException {
        List<Object> outcomes = outcomes("""
                node a, b
                link all
                tuple (0)@b
                run { if read(0)@b within 100ms {} else { out("late"); out(2)@b } }@a
                may partition 1
                """);

        assertThat(outcomes).as("no delay, healed, and split for good").hasSize(3);
    }

    @Test
    void aRestartComesBeforeATimeoutOrAfterIt() throws IOException {
        List<Object> outcomes = outcomes("""
                node a, b
                link all
                tuple (0)@b
                run { if read(0)@b within 1s { out("early") } else { read(0)@b; out("late") } }@a
                at 0s crash b
                may restart 1
                """);

        assertThat(outcomes.toString()).contains("early", "late");
    }

    @Test
    void aSuspicionFindsTheOneNodeThatLooksAmongMany() throws IOException {
        Invocation run = invoke("sim", """
                node p[40]
                run { down(p[7]); assert false, "misled" }@p[3]
                may suspect 1
                """, "--runs=10");

        assertThat(run.out()).contains("suspect p[7] at p[3]", "misled");
    }

    private List<Object> outcomes(String net, String... options) throws IOException {
        Invocation run = invoke(
                "sim",
                net,
                Stream.concat(Stream.of("--runs=100", "--outcomes", "--json"), Stream.of(options))
                        .toArray(String[]::new));
        assertThat(run.status()).as(run.err()).isEqualTo(ExitStatus.OK);
        return asList(run.json().get("outcomes"));
    }

    private Invocation invoke(String command, String net, String... options) throws IOException {
        Path file = Files.writeString(directory.resolve("net.klaim"), net);
        return klaim(Stream.concat(Stream.of(command, file), Stream.of(options)).toArray());
    }
}
