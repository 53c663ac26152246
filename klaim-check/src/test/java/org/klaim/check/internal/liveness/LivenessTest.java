package org.klaim.check.internal.liveness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.check.internal.Nets;
import org.klaim.check.internal.Verification;
import org.klaim.check.internal.VerificationResult;
import org.klaim.check.internal.net.SearchReductions;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.story.Verdict;

/** For a longer comparison with the naive search, add {@code -Dliveness.nets=20000}. */
class LivenessTest {
    private static final int NETS = Integer.getInteger("liveness.nets", 250);

    @Test
    void verdictsAreThoseOfANaiveSearch() {
        Set<List<Object>> cases = new HashSet<>();
        for (long seed = 0; seed < NETS; seed++) {
            RandomAutomata automata = RandomAutomata.of(seed);
            boolean expected = new NaiveLiveness(automata).holds();
            assertVerdict(automata.source(), expected);
            cases.add(List.of(automata.claim(), automata.fairness(), expected));
        }
        assertThat(cases)
                .as("each kind of property both holds and fails under each fairness")
                .hasSize(3 * 3 * 2);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            run { out(1) }@a                                                               => true  => true  => true
            run { in(0); out(1) }@a                                                        => false => false => false
            run { out(1); in(1) }@a                                                        => true  => true  => true
            run { out(1) }@a; run { while true { sleep(1) } }@a                            => false => true  => true
            run { out(1) }@a; may crash 1                                                  => false => false => false
            run { while true { choose n in [0, 1]; if n == 1 { break } }; out(1) }@a       => false => false => true
            tuple (0)@a; run { in(0); out(1) }@a; run { while true { in(0); out(0) } }@a   => false => false => true
            tuple (0)@b; run { while true { if read(0)@b within 1s { break } }; out(1) }@a => false => false => true
            tuple (0)@b; run { while true { if in(0)@b within 1s { out(1); break } } }@a; may lose 1 => false => false => false
            run { out(1)@a }@b; at 1s partition [a]; at 2s heal                            => true  => true  => true
            run { out(1)@a }@b; may partition 1                                            => false => false => false
            run { out(1) delay 1s }@a; run { while true { sleep(1) } }@a                   => false => true  => true
            tuple (0)@a; run { while true { claim(0) lease 1s { commit(1) } } }@a          => false => false => true
            tuple (0)@a; run { claim(0) lease 1s { while true { renew() } }; out(1) }@a    => false => false => false
            run { select { in(0) {}; down(b) { out(1) } } }@a; at 1s crash b               => true  => true  => true
            run { while true { send(0) } }@b; run { sleep(1); receive(0); out(1) }@a       => false => true  => true
            run { while true { set n = 0; set n = 1 } }@a; run { await this.n == 1; out(1) }@a => false => false => true
            run { new(l); out(1) }@a; run { while true { new(l); out(0)@l } }@a            => false => true  => true
            """)
    void eventuallyUnderNoWeakAndStrongFairness(String declarations, boolean none, boolean weak, boolean strong) {
        String net = "node a, b; link all; eventually \"p\": readall(1)@a != []; " + declarations;

        assertVerdict(net + "; fairness none", none);
        assertVerdict(net, weak);
        assertVerdict(net + "; fairness strong", strong);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            out(1)                                => stabilizes "p": has(1)              => true
            out(1); in(1)                         => stabilizes "p": has(1)              => false
            while true { out(1); in(1) }          => stabilizes "p": has(1)              => false
            while true { out(1); in(1) }          => eventually "p": has(1) after true   => true
            out(1); in(1); out(0)                 => eventually "p": has(1) after has(0) => false
            out(1); out(0)                        => eventually "p": has(1) after has(0) => true
            out(2)                                => eventually "p": has(1) after has(0) => true
            """)
    void aRunThatComesToRestStaysInItsLastState(String body, String property, boolean holds) {
        assertVerdict("node a; fn has(n) = readall(n)@a != []; run { " + body + " }@a; " + property, holds);
    }

    @Test
    void aNetThatGrowsForEverIsUndecidedUnlessALassoIsFound() {
        String net = "node a; run { while true { out(0) } }@a; eventually \"p\": readall(1)@a != []";

        assertThat(verdict(Nets.parse(net), 500, SearchReductions.ALL).verdicts())
                .map(Verdict::value)
                .containsOnlyNulls();
    }

    /** Whatever the reductions, and with a lasso whose own story shows the failure. */
    private static void assertVerdict(String source, boolean expected) {
        NetSpec net = Nets.parse(source);
        for (SearchReductions reductions : List.of(SearchReductions.ALL, SearchReductions.NONE)) {
            VerificationResult result = verdict(net, 1_000_000, reductions);
            assertThat(result.verdicts())
                    .as("%s%n%s", reductions, source)
                    .map(Verdict::value)
                    .containsExactly(expected);
            assertThat(result.counterexamples())
                    .as(source)
                    .hasSize(expected ? 0 : 1)
                    .allMatch(lasso -> lasso.story().verdicts().equals(result.verdicts()));
        }
    }

    private static VerificationResult verdict(NetSpec net, int maxStates, SearchReductions reductions) {
        return new Verification(net, maxStates, reductions, false).run();
    }
}
