package org.klaim.check.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each rule of the language, by all the outcomes of a net. Outcomes are divided by bars, and a dash is an empty one. */
class MeaningTest {
    private static void assertOutcomes(String net, String expected) {
        assertThat(Nets.outcomes(net))
                .containsExactlyInAnyOrderElementsOf(Arrays.stream(expected.split("\\|", -1))
                        .map(outcome -> outcome.strip().replace("-", ""))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            run { out(1); out(2); in(_) }@a                                   => (1)@a | (2)@a
            run { choose n in [1, 2, 1]; out(n) }@a                           => (1)@a | (2)@a
            run { out(1)@b }@a; run { if inp(1) { out(2) } }@b                => (1)@b | (2)@b
            run { out(1); out(1) }@a; run { let x = inall(1); out([len(x)]) }@a => (1)@a (1)@a ([0])@a | (1)@a ([1])@a | ([2])@a
            run { if inp(1)@c {} else { out(0) } }@a                          => -
            run { out(1)@c }@a; run { login(a) }@c                            => (1)@c
            run { out(1)@b }@a; run { logout(a) }@b                           => (1)@b | -
            run { new(l); eval({ out(1)@a; out(2)@b })@l }@a                  => (1)@a
            node q capacity 1; link all; run { out(1)@q }@a; run { out(2)@q }@b => (1)@q | (2)@q
            node q capacity 1; run { new(l); out(1)@l; out(2) }@q             => -
            """)
    void actions(String declarations, String outcomes) {
        assertOutcomes("node a, b, c; link a -- b; " + declarations, outcomes);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            tuple (1)@a; run { if in(1) within 1s {} else { out(0) } }@a      => -
            tuple (1)@b; run { if in(1)@b within 1s {} else { out(0) } }@a    => - | (0)@a (1)@b
            run { if out(1)@b within 1s {} else { out(0) } }@a                => (1)@b | (0)@a | (0)@a (1)@b
            run { if out(1)@c within 1s {} else { login(c) } }@a              => -
            run { if out(1)@b within 1s { return }; if inp(1)@b { return }; out(0) }@a => (1)@b | - | (0)@a
            tuple (1)@b; run { if in(1)@b within 1s { out(2) } }@a; run { if readp(1) {} else { out(0) } }@b => (2)@a | (2)@a (0)@b | (1)@b | (0)@b (1)@b
            tuple (1)@b; run { if in(1)@b within 1s { out(1)@b } }@a; at 1s crash a => - | (1)@b
            tuple (1)@b; run { while true { if in(1)@b within 1s { break } } }@a => -
            tuple (1)@b; proc P() { if in(1)@b within 1s {} else { spawn P() } }; run P()@a => -
            """)
    void timeouts(String declarations, String outcomes) {
        assertOutcomes("node a, b, c; link a -- b; " + declarations, outcomes);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            run { out(1)@b }@a; at 1s crash b                                 => -
            run { out(1)@b }@a; tuple (0)@b; at 1s crash b; at 2s restart b   => (0)@b | (0)@b (1)@b
            run { out(1)@b }@a; at 2s crash a; at 1s restart a                => - | (1)@b
            run { out(1)@b }@a; tuple (0)@b; at 1s wipe b                     => - | (1)@b
            replicated node r; tuple (0)@r; run { out(1) }@r; may crash 1     => (0)@r (1)@r | (0)@r (1)@r (1)@r
            run { out(1) }@a; run { out(2) }@a; may kill 1                    => (1)@a | (2)@a | (1)@a (2)@a
            run { new(l); eval({ in(0); out(1)@a })@l; out(0)@l }@a; may lose 1 => (1)@a | -
            tuple (n)@a for n in [1, 2]; at 1s lose (_)@a                     => (1)@a | (2)@a
            link a -- b; run { out(1)@b }@a; may cut 1                        => (1)@b
            run { out(1)@b }@a; may cut 1 of [a]                              => (1)@b
            private node p; run { out(1)@p; out(2) }@a; at 1s partition [a]   => - | (2)@a
            run { out(1)@b }@a; at 0 pause a; at 0 flaky a -- b loss 1        => (1)@b
            private node p[6]; link all; run { out(0)@a }@x for x in p; run { for _ in p { in(0) }; out(1) }@a; may crash 1 of p => - | (1)@a
            """)
    void faults(String declarations, String outcomes) {
        assertOutcomes("node a, b; link a -- b; " + declarations, outcomes);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            run { out(1); out(2); in(_) }@c                                   => (2)@c
            tuple (n)@c for n in [2, 1, 2]; run { in(_); in(!n); out(n)@a }@c => (1)@a (2)@c
            run { out(1)@c }@a; run { out(2)@c }@a; run { in(_) }@c           => (1)@c | (2)@c
            tuple (n)@c for n in [1, 2, 3]; run { in(2); in(_) }@c            => (3)@c
            run { new(l); out(1)@l; out(2)@l; in(!n)@l; out(n) }@c            => (1)@c
            tuple (n)@c for n in [1, 2]; run { let all = inall(1); out(1); in(_) }@c => (1)@c
            tuple (n)@c for n in [1, 2]; run { while true { if in(!n)@c within 1s { out(n); break } } }@a => (1)@a (2)@c
            tuple (n)@c for n in [1, 2]; run { if in(1)@c within 1s {} }@a; run { in(!n); out(n)@a }@c => (1)@a (2)@c | (2)@a | (2)@a (1)@c
            tuple (n)@c for n in [1, 2, 1]; run { in(!x); in(!y); out(x, y)@a; let rest = inall(_) }@c; may lose 1 of [c] => (1, 2)@a | (2, 1)@a | (1, 1)@a
            tuple (n)@c for n in [1, 2]; run { in(_) }@c; at 1s crash c; at 2s restart c => (2)@c
            """)
    void anOrderedNodeServesItsOldestMatch(String declarations, String outcomes) {
        assertOutcomes("node a; ordered node c; link all; " + declarations, outcomes);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            run { out(1)@b }@a; may restart 1                                 => (1)@b
            run { out(1)@b }@a; may crash 1 of [a]; may restart 1             => - | (1)@b | (1)@b (1)@b
            run { out(1)@b }@a; may crash 1 of [a]; may restart 1 of [b]      => - | (1)@b
            run { out(1)@b }@a; may partition 1                               => - | (1)@b
            node c; run { out(1)@b }@a; may partition 2 of [c]                => (1)@b
            run { if out(1)@b within 1s {} }@a; run { out(2)@a }@b; may partition 1 of [a] => - | (1)@b | (2)@a | (2)@a (1)@b
            tuple (1)@b; run { if in(1)@b within 1s {} }@a; at 1s wipe b      => -
            """)
    void budgets(String declarations, String outcomes) {
        assertOutcomes("node a, b; link a -- b; " + declarations, outcomes);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            if x < y { out(1) } else { out(2) }                               => (1)@a | (2)@a
            let before = x < y; new(z); out(z)@z; out(before == (x < y))      => (true)@a
            out((P(x) < P(y)) == (x < y))                                     => (true)@a
            out(P(x) < P(y))                                                  => (true)@a | (false)@a
            out({ out(x) } < { out(x) }, [{ out(1)@x }] > [])                 => (false, true)@a
            new(z); out(sort([x, y, z])[1] == x)                              => (true)@a | (false)@a
            out(x, 1); out(y, 2); let both = inall(_, _); out(both[0][1])     => (1)@a | (2)@a
            """)
    void freshLocalitiesMayBeInAnyOrder(String statements, String outcomes) {
        assertOutcomes("node a; proc P(l) {}; run { new(x); new(y); " + statements + " }@a", outcomes);
    }
}
