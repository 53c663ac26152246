package org.klaim.cli.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;
import static org.klaim.cli.internal.JsonTrees.asList;
import static org.klaim.cli.internal.JsonTrees.asObject;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.klaim.cli.internal.Checkout;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.JsonTrees;

class CheckCommandTest {
    private static final Path KSET = Checkout.CASES.resolve("kset.klaim");
    private static final Path PHILOSOPHERS = Checkout.CASES.resolve("philosophers.klaim");

    @TempDir
    Path directory;

    static List<Object> cases() throws IOException {
        return asList(JsonTrees.parse(Files.readString(Checkout.CASES.resolve("expected.json"))));
    }

    @ParameterizedTest(name = "case {index}")
    @MethodSource("cases")
    void givesTheKnownAnswersWithAndWithoutReduction(Map<String, Object> expected) {
        List<Object> line = new ArrayList<>(
                List.of("check", Checkout.CASES.resolve((String) expected.get("file")), "--json", "--outcomes"));
        asObject(expected.get("params")).forEach((name, value) -> line.add("--param=" + name + "=" + value));
        for (int attempt = 0; attempt < 2; attempt++, line.add("--no-reduce")) {
            Invocation check = klaim(line.toArray());
            Map<String, Object> result = check.json();

            assertThat(result).containsEntry("complete", true).containsEntry("properties", expected.get("properties"));
            assertThat(check.status())
                    .isEqualTo(asObject(expected.get("properties")).containsValue(false) ? 1 : 0);
            assertThat((long) asList(result.get("outcomes")).size()).isEqualTo(expected.get("outcome_count"));
            if (expected.containsKey("outcomes")) {
                assertThat(unordered(result)).isEqualTo(unordered(expected));
            }
        }
    }

    private static Set<Object> unordered(Map<String, Object> result) {
        Set<Object> outcomes = new HashSet<>();
        for (Object outcome : asList(result.get("outcomes"))) {
            Map<String, Object> spaces = new HashMap<>(asObject(outcome));
            spaces.replaceAll((node, tuples) ->
                    asList(tuples).stream().map(String::valueOf).sorted().toList());
            outcomes.add(spaces);
        }
        return outcomes;
    }

    @Test
    void atALimitTheAnswerIsOpen() {
        Invocation check = klaim("check", KSET, "--max-states", 100);

        assertThat(check.status()).isEqualTo(3);
        assertThat(check.out())
                .contains("The answer is open", "undecided", "100 states")
                .doesNotContain("holds");
    }

    @Test
    void anUnmetSometimesFailsOnlyACompleteCheck() throws IOException {
        Path file = net("node a\nrun { out(1); out(2) }@a\nsometimes \"three\": readall(3)@a != []");

        assertThat(klaim("check", file).out()).contains("sometimes \"three\" holds in no state");
        assertThat(klaim("check", file).status()).isEqualTo(1);
        assertThat(klaim("check", file, "--max-states", 2).status()).isEqualTo(3);
    }

    @Test
    void warnsOfANetThatCannotComeToRest() throws IOException {
        Invocation check = klaim("check", net("node a\nrun {\n choose n in [1, 2]\n while n == 2 { sleep(1s) }\n}@a"));

        assertThat(check.status()).isZero();
        assertThat(check.err()).contains("never comes to rest", "choose in [1, 2] -> 2", "net.klaim:4");
    }

    @Test
    void aCounterexampleCanBeSavedDrawnAndReplayed() throws IOException {
        Path saved = directory.resolve("saved.json");
        Path page = directory.resolve("page.html");
        Invocation check = klaim("check", PHILOSOPHERS, "--param", "n=4", "--save", saved, "--report", page);
        Invocation replay = klaim("sim", PHILOSOPHERS, "--replay", saved);

        assertThat(check.status()).isEqualTo(1);
        assertThat(page).content().contains("no deadlock", "fork");
        assertThat(replay.status()).isEqualTo(1);
        assertThat(replay.out().lines().filter(line -> line.contains("Dine")))
                .hasSize(4)
                .isSubsetOf(check.out().lines().toList());
        assertThat(klaim("sim", KSET, "--replay", saved).err()).contains("saved for another net");
    }

    @Test
    void aLockThatCanStarveGivesALassoUnderWeakFairnessAndPassesUnderStrong() throws IOException {
        String lock = """
                node desk
                tuple ("lock")@desk
                proc Client(me) { while true { in("lock"); out("inside", me); in("inside", me); out("lock") } }
                run Client(i)@desk for i in range(2)
                eventually "no starvation": readall("inside", 0)@desk != [] after true
                """;
        Path weak = Files.writeString(directory.resolve("weak.klaim"), lock);
        Path strong = Files.writeString(directory.resolve("strong.klaim"), lock + "fairness strong");
        Path saved = directory.resolve("saved.json");
        Path page = directory.resolve("page.html");
        Invocation check = klaim("check", weak, "--save", saved, "--report", page);
        Invocation replay = klaim("sim", weak, "--replay", saved);

        for (Invocation told : List.of(check, replay)) {
            assertThat(told.status()).isEqualTo(1);
            assertThat(told.out())
                    .containsSubsequence("for ever", "in(\"lock\")", "out(\"inside\", 1)", "out(\"lock\")")
                    .doesNotContain("out(\"inside\", 0)");
        }
        assertThat(page).content().contains("no starvation", "\"cycleStart\":0");
        assertThat(klaim("check", strong).status()).isZero();
    }

    @Test
    void equivGivesAWitnessAndTakesTheParamsOfEitherNet() throws IOException {
        Path spec = net("param forks = 3\nnode table\ntuple (\"fork\", i)@table for i in range(forks)");
        Invocation fewer = klaim("equiv", PHILOSOPHERS, spec, "--relation=reachable", "--param=n=2", "--json");

        assertThat(fewer.status()).isEqualTo(1);
        assertThat(fewer.json())
                .containsEntry("complete", true)
                .containsEntry("equivalent", false)
                .containsEntry("first_in_second", true)
                .containsEntry("second_in_first", false);
        assertThat(fewer.json().get("witness")).asString().contains("net.klaim can show (\"fork\", 2)@table");
        assertThat(klaim("equiv", PHILOSOPHERS, spec, "--param=ordered=1").status())
                .isZero();
        assertThat(klaim("equiv", PHILOSOPHERS, spec).out()).contains("it can show nothing", "Not equivalent");
        assertThat(klaim("equiv", PHILOSOPHERS, spec, "--max-states=5").status())
                .isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"--param=m=1, unknown param 'm'", "--observe=tabel, did you mean 'table'", "--relation=x, barbed or"})
    void equivRefusesBadOptions(String option, String message) {
        Invocation equiv = klaim("equiv", PHILOSOPHERS, PHILOSOPHERS, option);

        assertThat(equiv.status()).isEqualTo(2);
        assertThat(equiv.err()).contains(message);
    }

    private Path net(String text) throws IOException {
        return Files.writeString(directory.resolve("net.klaim"), text);
    }
}
