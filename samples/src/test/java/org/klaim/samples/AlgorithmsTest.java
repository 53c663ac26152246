package org.klaim.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.Net;
import org.klaim.check.Checker;

/** The nets in {@code algorithms/} get their published verdicts. */
class AlgorithmsTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "abd, no old value after a new one",
        "chandy-lamport, all the money is counted",
        "ewd840, no false alarm",
        "paxos, agreement"
    })
    void theCheckerPassesAnAlgorithmAndFailsItsBug(String name, String property) throws InterruptedException {
        Checker.of(net(name, Map.of())).check().assertPassed();

        assertThat(Checker.of(net(name, Map.of("bug", true))).check().verdict(property))
                .contains(false);
    }

    private static Net net(String name, Map<String, Object> params) {
        return Net.parse(Path.of("algorithms", name + ".klaim"), params);
    }
}
