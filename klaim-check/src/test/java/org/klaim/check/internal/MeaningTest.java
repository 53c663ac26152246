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
            tuple (1)@a; may duplicate 1                                      => (1)@a | (1)@a (1)@a
            node q capacity 1; tuple (1)@q; may duplicate 1                   => (1)@q
            ordered node c; tuple (n)@c for n in [1, 2]; run { in(_); in(!n); out(n)@a; let rest = inall(_) }@c; link all; may duplicate 1 of [c] => (1)@a | (2)@a
            """)
    void duplicates(String declarations, String outcomes) {
        assertOutcomes("node a; " + declarations, outcomes);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            run { claim(1)@q lease 1s { commit(2) } }@a                       => (1)@q | (2)@q
            run { while true { claim(1)@q lease 1s { commit(2) } } }@a        => (2)@q | ("dead letter", [1], 2, "the lease ran out")@q
            run { claim(1)@q lease 1s { if commit() { out(3) } else { out(4) } } }@a => (3)@a | (4)@a (1)@q
            run { for _ in range(2) { claim(1)@q lease 1s attempt !k { out(k); release("no") } } }@a => (1)@a (2)@a ("dead letter", [1], 2, "no")@q | (1)@a (2)@a ("dead letter", [1], 2, "the lease ran out")@q
            run { claim(1)@q lease 1s { commit(2) } }@a; run { claim(1)@q lease 1s { commit(3) } }@b; at 1s kill a => (2)@q | (3)@q | (1)@q | ("dead letter", [1], 2, "the lease ran out")@q
            run { if claim(1)@q lease 1s within 1s { commit(2) } }@a          => (1)@q | (2)@q
            run { claim(1) lease 1s { if readp(1) { if commit(2) {} } } }@q   => (1)@q
            run { claim(1) lease 1s { commitall([[2], [3]]) } }@q; at 1s wipe q => -
            run { hold(2) lease 1s { if inp(2) { out(3) }; if readp(2) { out(4) } } }@a; may lose 1 of [a] => (1)@q | (4)@a (1)@q
            run { if hold(2)@q lease 1s unless (_) { out(3) } }@a             => (1)@q
            run { hold(2)@q lease 1s unless (_) { out(3) } }@a; run { in(1) }@q => (3)@a
            run { hold(2) lease 1s fence !f { hold(2) lease 1s fence !g { out(f < g) } } }@a => (true)@a (1)@q
            run { out(2) ttl 1s; if inp(2) { out(3) } }@a                     => (1)@q | (3)@a (1)@q
            run { out(2) delay 1s; if inp(2) { out(3) } }@a                   => (2)@a (1)@q | (3)@a (1)@q
            run { new(l); out(2)@l delay 1s; in(!n)@l; out(n) }@a             => (2)@a (1)@q
            run { outall([[2], [3]])@q }@a; run { let all = inall(_); out(len(all))@a }@q => (3)@a | (1)@a (2)@q (3)@q
            node c capacity 2; tuple (0)@c; run { outall([[2], [3]]) }@c; run { out(4) }@c => (1)@q (0)@c | (1)@q (0)@c (4)@c
            ordered node c; tuple (n)@c for n in [2, 3]; run { claim(_) lease 1s { }; in(_) }@c => (1)@q (3)@c
            """)
    void leasesAndTimesMayEndAtAnyMoment(String declarations, String outcomes) {
        assertOutcomes("node a, b, q attempts 2; link all; tuple (1)@q; " + declarations, outcomes);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            tuple (1)@a; tuple (2)@b; run { select { in(1) {}; in(2)@b {} } }@a => (1)@a | (2)@b
            tuple (1)@a; run { select { in(1) { out(2) }; read(1) { out(3) } } }@a => (2)@a | (1)@a (3)@a
            tuple (1)@a; run { select { in(1) {}; in(2) {}; within 1s { out(0) } } }@a => -
            tuple (1)@b; run { select { in(1)@b {}; in(2) {}; within 1s { out(0) } } }@a => - | (0)@a (1)@b
            run { hold(1) lease 1s { out(1); select { in(1) {}; within 1s { out(0) } } } }@a => - | (0)@a (1)@a
            run { if up(b) { out(1) } else { out(0) } }@a                     => (1)@a
            run { if up(b) { out(1) } else { out(0) } }@a; at 1s crash b      => (1)@a | (0)@a
            run { down(b); out(0) }@a; may partition 1                        => -
            run { select { in(1) {}; down(b) { out(0) } } }@a; may crash 1 of [b] => - | (0)@a
            run { for _ in range(2) { if up(b) {} else { out(0) } } }@a; may suspect 1 => - | (0)@a
            run { down(b); out(0) }@a; may suspect 1 of [a]                   => -
            run { sleep(1); select { in(1) {}; down(b) { out(0) } } }@a; may suspect 1 => - | (0)@a
            """)
    void selectAndTheFailureDetector(String declarations, String outcomes) {
        assertOutcomes("node a, b; link a -- b; " + declarations, outcomes);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            run { send(1) }@a; run { receive(!m); out(m) }@x for x in nodes()  => (1)@b (1)@c
            run { send(1) to their.n == 2 }@a; run { receive(!m); out(m) }@x for x in nodes() => (1)@c
            run { send(1) }@a; run { receive(_); out(i) }@b for i in [1, 2]   => (1)@b | (2)@b
            run { send(1) }@a; run { sleep(1); receive(_); out(1) }@b         => (1)@b | -
            run { send(1); send(2) }@a; run { while true { receive(!m); let more = m; spawn { out(more) } } }@b => (1)@b (2)@b
            run { send(1) }@a; run { receive(_) from their.n == 1; out(1) }@b => -
            private attr p = 1 @b; run { send(1) to their.p == 1 }@a; run { receive(_); out(1) }@b => -
            run { send(5) }@a; run { receive(!m) set n = m + this.n; out(this.n) }@b => (6)@b
            run { send(this.n) set n = 7 }@a; run { receive(!m) from their.n == 0; out(m) }@b => (0)@b
            run { await this.n == 5; out(1) }@a; run { set n = 5; set n = 6 }@a => (1)@a | -
            run { when this.n == 0 set n = i; out(i) }@a for i in [1, 2]      => (1)@a | (2)@a
            run { sleep(1); out(this.n) }@a; run { set n = 5 }@a              => (0)@a | (5)@a
            run { eval({ out(this.n) })@b }@a; run { set n = 5 }@b            => (1)@b | (5)@b
            run { send(1) }@a; run { receive(_); out(1) }@b; may partition 1 of [b] => (1)@b | -
            run { send(1) }@a; run { select { receive(_) { out(1) }; within 1s { out(0) } } }@b => (1)@b | (0)@b
            run { out(this.n)@b; set n = 5 }@a; at 1s crash a; at 2s restart a => (0)@b | (0)@b (0)@b
            replicated node r; attr n = 0 @r; run { await this.n == 0 set n = 1; out(1)@a }@r; may crash 1 of [r] => (1)@a | -
            """)
    void attributes(String declarations, String outcomes) {
        assertOutcomes(
                "node a, b, c; link all; attr n = 0 @a; attr n = 1 @b; attr n = 2 @c; " + declarations, outcomes);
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
