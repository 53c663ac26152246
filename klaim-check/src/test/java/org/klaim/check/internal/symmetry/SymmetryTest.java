package org.klaim.check.internal.symmetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.check.internal.Nets;
import org.klaim.check.internal.Verification;
import org.klaim.check.internal.VerificationResult;
import org.klaim.check.internal.net.SearchReductions;
import org.klaim.internal.story.StoryStep;
import org.klaim.internal.text.InputException;

class SymmetryTest {
    @Test
    void countingTheMembersDoesNotTellThemApart() {
        String net =
                "symmetric node p[3]; private node a; run { out(1)@a }@x for x in p; run { for _ in p { in(1) } }@a";

        assertThat(check(net, SearchReductions.SYMMETRY).states()).isEqualTo(1 + 2 + 3 + 4);
    }

    /** A state is a partial function on four points. There are 625, and 45 up to renaming. */
    @Test
    void membersThatKnowEachOtherAreRecognisedToo() {
        String net = "symmetric node p[4]; run { choose q in p; read(q) }@x for x in p";

        assertThat(check(net, SearchReductions.NONE).states()).isEqualTo(625);
        assertThat(check(net, SearchReductions.SYMMETRY).states()).isEqualTo(45);
    }

    @Test
    void outcomesAreListedForEveryMember() {
        String net = "symmetric node p[3]; private node a; tuple (1)@a; run { in(1)@a; out(2) }@x for x in p";

        assertThat(check(net, SearchReductions.ALL).outcomes())
                .hasSize(3)
                .isEqualTo(check(net, SearchReductions.NONE).outcomes());
    }

    @Test
    void aCounterexampleIsARealRunInWhichNodesKeepTheirNames() {
        VerificationResult result = check("""
                symmetric node p[3]
                private node a
                run { out("asked", self)@a; in("granted"); out("inside", self)@a }@x for x in p
                run { for _ in range(2) { in("asked", !who); out("granted")@who } }@a
                link all
                always "exclusion": len(readall("inside", _)@a) <= 1
                """, SearchReductions.ALL);
        List<StoryStep> steps = result.counterexamples().getFirst().story().steps();

        assertThat(result.usedSymmetry()).isTrue();
        assertThat(steps.stream()
                        .filter(step -> String.valueOf(step.at()).startsWith("p"))
                        .collect(Collectors.groupingBy(
                                step -> String.valueOf(step.at()),
                                Collectors.mapping(StoryStep::text, Collectors.toList()))))
                .hasSize(2)
                .allSatisfy((node, actions) -> assertThat(actions)
                        .containsExactly(
                                "out(\"asked\", %s)@a".formatted(node),
                                "in(\"granted\")@" + node,
                                "out(\"inside\", %s)@a".formatted(node)));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            link p[0] -- a                                                    => link
            link p[i] -- p[(i + 1) % 4] for i in range(4)                     => link
            tuple (1)@p[1]                                                    => tuple
            tuple (i)@p[i] for i in range(4)                                  => tuple
            ordered node c; tuple (x)@c for x in p                            => tuple
            attr id = i @p[i] for i in range(4)                               => attribute
            attr leader = true @p[2]                                          => attribute
            run { out(1) }@p[3]                                               => process
            may crash 1 of [p[0]]                                             => budget
            at 1s crash p[0]                                                  => fault
            run { sleep(1); out(1)@p[0] }@a                                   => code
            run { choose x in p; choose y in p; out(x < y) }@a                => code
            run { sleep(1); out(label(self)) }@x for x in p                   => code
            run { sleep(1); for x in p { out(1)@x } }@a                       => code
            attr me = self @x for x in p; run { await this.me == p[3] }@x for x in p => action
            link all; attr me = self @x for x in p; run { send(1) to their.me < this.me }@x for x in p; run { receive(1) }@x for x in p => action
            run { out(1) }@x for x in p; always "first": readall(1)@p[0] == [] => property
            """)
    void aNetThatTellsMembersApartIsRefusedWithTheLine(String declarations, String culprit) {
        String net = "symmetric node p[4]; node a\n\n" + declarations;

        assertThatThrownBy(() -> check(net, SearchReductions.ALL))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("net.klaim:3:", "this " + culprit + " tells the members of 'p' apart");
    }

    private static VerificationResult check(String net, SearchReductions reductions) {
        return new Verification(Nets.parse(net), 100_000, reductions, true).run();
    }
}
