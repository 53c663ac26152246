package org.klaim.samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Net;
import org.klaim.check.CheckResult;
import org.klaim.check.Checker;
import org.klaim.sim.Exploration;
import org.klaim.sim.Simulation;

/** The nets in {@code algorithms/} get their published verdicts and figures. */
class AlgorithmsTest {
    /** Each algorithm, a property that its bug breaks, and the params to try it with. */
    static Stream<Arguments> algorithms() {
        return Stream.of(
                arguments("abd", "no old value after a new one", Map.of()),
                arguments("alternating-bit", "once and in order", Map.of()),
                arguments("chandy-lamport", "all the money is counted", Map.of()),
                arguments("chang-roberts", "one leads", Map.of()),
                arguments("ewd840", "no false alarm", Map.of()),
                arguments("floodset", "agreement", Map.of()),
                arguments("kset-detector", "agreement", Map.of("n", 3, "k", 1)),
                arguments("paxos", "agreement", Map.of()),
                arguments("peterson", "mutual exclusion", Map.of()),
                arguments("two-phase", "consistent", Map.of()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("algorithms")
    void theCheckerPassesAnAlgorithmAndFailsItsBug(String name, String property, Map<String, Object> params)
            throws InterruptedException {
        Checker.of(net(name, Map.of())).check().assertPassed();

        assertThat(Checker.of(withBug(name, params)).check().verdict(property)).contains(false);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("algorithms")
    void theSimulatorPassesAnAlgorithmAndFindsItsBug(String name, String property) {
        Simulation.of(net(name, Map.of())).anyMatch().explore(100).assertPassed();

        Exploration buggy = Simulation.of(withBug(name, Map.of())).anyMatch().explore(10_000);
        assertThat(buggy.properties()).containsEntry(property, false);
    }

    @ParameterizedTest
    @CsvSource({"3, 288, 80", "5, 8832, 314"})
    void twoPhaseCommitHasTheStatesOfItsSpecification(int managers, long states, long upToSymmetry)
            throws InterruptedException {
        Checker checker = Checker.of(net("two-phase", Map.of("n", managers))).withoutReduction();

        assertThat(checker.check().states()).isEqualTo(upToSymmetry);
        assertThat(checker.withoutSymmetry().check().states()).isEqualTo(states);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4})
    void changRobertsSendsHalfOfNSquaredPlusNMessagesAtWorst(int n) throws InterruptedException {
        CheckResult result = Checker.of(net("chang-roberts", Map.of("n", n))).check();

        assertThat(result.verdict("the worst case")).contains(true);
        assertThat(result.verdict("never more than the worst case")).contains(true);
    }

    private static Net withBug(String name, Map<String, Object> params) {
        Map<String, Object> all = new HashMap<>(params);
        all.put("bug", true);
        return net(name, all);
    }

    private static Net net(String name, Map<String, Object> params) {
        return Net.parse(Path.of("algorithms", name + ".klaim"), params);
    }
}
