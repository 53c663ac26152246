package org.klaim.check.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryState;
import org.klaim.internal.story.Verdict;

class VerificationTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "new(l)",
                "new(l); out(1)@l; in(1)@l",
                "new(l); new(m); out(m)@l; out(l)@m",
                "new(l); login(l)",
                "new(l); out(true)@l; spawn { in(false)@l; out(0) }; in(true)@l",
                "new(l); out(l); in(_)"
            })
    void aLoopThatMakesAndDropsLocalitiesIsFinite(String body) {
        VerificationResult result =
                Nets.check("node a; run { while true { " + body + " } }@a for _ in range(2)", false);

        assertThat(result.isComplete()).isTrue();
        assertThat(result.states()).isLessThan(40);
    }

    @Test
    void statesAreEqualUpToTheOrderOfProcessesAndDeadVariables() {
        String net = "node a; run { choose n in range(10); sleep(n - n); out(1) }@a for _ in range(3)";

        // The ways to spread three like processes over four positions.
        assertThat(Nets.check(net, false).states()).isEqualTo(20);
    }

    @Test
    void independentProcessesAreNotInterleaved() {
        VerificationResult result = Nets.check("""
                node p[50]
                link all
                run { out("hello")@p[(i + 1) % 50]; in("hello") }@p[i] for i in range(50)
                finally "done": blocked() == 0
                """);

        assertThat(result.states()).isEqualTo(101);
        assertThat(result.hasFailed()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sleep(1)", "", "out(0)"})
    void anEndlessProcessHidesNothingThatOthersDo(String body) {
        VerificationResult result = Nets.check("""
                node a, b
                run { while true { %s } }@a
                run { choose n in [1, 2]; choose m in [1, 2]; out(n + m) }@b
                always "small": readall(4)@b == []
                """.formatted(body));

        assertThat(result.verdicts()).map(Verdict::value).containsExactly(false);
    }

    @Test
    void aCounterexampleHasOnlyTheStepsThatItNeedsAndOneNameForEachLocality() {
        VerificationResult result = Nets.check("""
                node a
                run { out("noise", i) }@a for i in range(5)
                run { new(x); new(y); out(x)@y; in(!z)@y; assert z != x, "the same" }@a
                always "quiet": readall("never")@a == []
                """);

        assertThat(result.counterexamples().getFirst().story().steps())
                .map(step -> step.text() + " " + step.result())
                .containsExactly(
                        "new #1@a",
                        "new #2@a",
                        "out(#1@a)@#2@a ",
                        "in(_)@#2@a (#1@a)",
                        "error: assertion failed: the same ");
    }

    @Test
    void aStoryKnowsTheStateAfterEachStep() {
        Story story = Nets.check("node a, b; tuple (0)@b; run { in(0); out(1) }@b; may crash 1 of [a]\n"
                        + "always \"p\": alive(a) or readall(1)@b == []")
                .counterexamples()
                .getFirst()
                .story();
        StoryState end = story.stateAfter(story.steps().size());

        assertThat(end.tuples(story.net().locality("b"))).hasToString("[(1)]");
        assertThat(end.condition(story.net().locality("a"))).hasToString("DOWN");
    }

    @Test
    void aPropertyThatCannotBeEvaluatedIsAnErrorAndDoesNotHold() {
        VerificationResult result = Nets.check("node a; run { out(1) }@a; always \"p\": (readall(_)@a)[0] == [1]");

        assertThat(result.errors()).singleElement().asString().contains("no index 0");
        assertThat(result.verdicts().getFirst().value()).isNull();
    }

    @ParameterizedTest
    @CsvSource({"assert false, assertion failed", "sleep(1); P(); out(1), call-depth", "spawn P(); P(), processes"})
    void runawayProcessesAreErrors(String body, String message) {
        Limits limits = Limits.DEFAULT.with("processes", 5_000).with("call-depth", 1_000);
        NetSpec net = NetLoader.parse("net", "node a; run P@a; proc P() { " + body + " }", Map.of(), List.of(), limits);

        assertThat(new Verification(net, 2_000, true, false)
                        .run()
                        .errors()
                        .getFirst()
                        .message())
                .contains(message);
    }

    @Test
    void aWayOutThatOnlyAFaultOffersIsNoRest() {
        assertThat(Nets.check("node a; run { while true { sleep(1) } }@a; may crash 1")
                        .livelock())
                .isNotNull();
        assertThat(Nets.check("node a; run { while true { if inp(1) { break } } }@a; run { out(1) }@a")
                        .livelock())
                .isNull();
    }

    @Test
    void everySearchGivesTheSameCounterexample() {
        String net = """
                node a
                run { out(i); in(!x); in(!y); out(x + y) }@a for i in range(5)
                always "p": readall(9)@a == []
                """;
        VerificationResult first = Nets.check(net);
        VerificationResult second = Nets.check(net);

        assertThat(second.states()).isEqualTo(first.states());
        assertThat(second.counterexamples().getFirst().payload())
                .isEqualTo(first.counterexamples().getFirst().payload());
    }
}
