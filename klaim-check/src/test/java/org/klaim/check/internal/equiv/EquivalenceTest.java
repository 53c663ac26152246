package org.klaim.check.internal.equiv;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.check.internal.Nets;
import org.klaim.internal.story.StoryStep;

class EquivalenceTest {
    private static EquivalenceResult compare(
            String first, String second, EquivalenceCheck.Relation relation, String... observed) {
        return new EquivalenceCheck(named("L", first), named("R", second), relation, List.of(observed), 10_000).run();
    }

    private static EquivalenceCheck.Named named(String name, String statements) {
        return new EquivalenceCheck.Named(
                name, Nets.parse("private node hidden; node a; run { " + statements + " }@a"));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "|", textBlock = """
            out(1)                        | out(0)@hidden; sleep(1); out(1)          | true  | true  | true
            out(1)                        | out(1); while true { sleep(1) }          | true  | true  | true
            out(1); out(2)                | out(2); out(1)                           | true  | true  | true
            new(l); out(l)                | new(m); new(l); out(l)                   | true  | true  | true
            out(1)                        | out(1); out(1)                           | true  | true  | false
            out(1)                        | out(2)                                   | false | false | false
            out(1)                        | choose n in [0, 1]; if n == 1 { out(1) } | false | true  | true
            out(1); out(2)                | out(1); in(1); out(2)                    | false | false | true
            """)
    void relates(String first, String second, boolean bisimilar, boolean firstInSecond, boolean secondInFirst) {
        EquivalenceResult barbed = compare(first, second, EquivalenceCheck.Relation.BARBED);
        EquivalenceResult reachable = compare(first, second, EquivalenceCheck.Relation.REACHABLE);

        assertThat(barbed.equivalent()).isEqualTo(bisimilar);
        assertThat(barbed.witness().isEmpty()).isEqualTo(bisimilar);
        assertThat(List.of(reachable.firstInSecond(), reachable.secondInFirst(), reachable.equivalent()))
                .containsExactly(firstInSecond, secondInFirst, firstInSecond && secondInFirst);
    }

    @Test
    void theMomentOfAChoiceMatters() {
        String late = "choose n in [1, 2, 3]; out(n)";
        String early = "choose ns in [[1, 2], [3]]; choose n in ns; out(n)";

        assertThat(compare(late, early, EquivalenceCheck.Relation.REACHABLE).equivalent())
                .isTrue();
        assertThat(compare(late, early, EquivalenceCheck.Relation.BARBED).witness())
                .singleElement()
                .satisfies(clue -> {
                    assertThat(clue.text())
                            .isEqualTo("R can reach a state from which it can show (1)@a, (2)@a, and nothing else. "
                                    + "L has no such state.");
                    assertThat(clue.run().steps()).map(StoryStep::result).containsExactly("[1, 2]");
                });
    }

    @Test
    void aDeepDifferenceIsToldAsMovesAndAnswers() {
        // Either net can be left with 1 and 2 to show. Only in L can it then be sure that 2 will come.
        String right = "choose k in [0, 1, 2]; if k == 0 { choose n in [1, 2]; out(n) } else if k == 1 { out(3) }";
        String left = right + " else { out(1); in(1); out(2) }";
        EquivalenceResult comparison = compare(left, right + " else { out(3) }", EquivalenceCheck.Relation.BARBED);

        assertThat(comparison.witness()).map(EquivalenceResult.Clue::net).containsExactly("L", "R", "R");
        assertThat(comparison.witness().getLast().text())
                .endsWith("(1)@a, and nothing else. L can reach no such state from where it is.");
    }

    @Test
    void aWitnessNamesNoMoreTuplesThanItNeeds() {
        EquivalenceResult comparison =
                compare("out(0); out(1); out(2)", "out(0); out(1); in(1); out(2)", EquivalenceCheck.Relation.REACHABLE);

        assertThat(comparison.witness())
                .map(EquivalenceResult.Clue::text)
                .containsExactly("L can show (1)@a, (2)@a together, and R never can.");
    }

    @Test
    void onlyTheObservedNodesCount() {
        assertThat(compare("out(1)", "out(2)", EquivalenceCheck.Relation.BARBED, "hidden")
                        .equivalent())
                .isTrue();
        assertThat(compare("out(1)@hidden", "", EquivalenceCheck.Relation.BARBED, "hidden")
                        .equivalent())
                .isFalse();
    }
}
