package org.klaim.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.RetryPolicy;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.value.TupleValue;

/** Delays, times to live, attempts and dead letters, by the millisecond. */
class TupleTimesTest {
    private final ManualNet nodes =
            new ManualNet("node a, p attempts 3\nreplicated node r attempts 3\nnode small capacity 2\nlink all");

    @ParameterizedTest
    @ValueSource(strings = {"p", "r"})
    void aTupleIsInSightFromItsDelayToItsTimeToLive(String node) {
        ManualNet.TestCall reader = nodes.ask("a", nodes.query(Action.Verb.READ, "1", node), Nanos.NEVER);
        put(node, "1", 100, 200);

        nodes.pass(90);
        assertThat(reader.result).isNull();
        assertThat(nodes.node(node).counts().delayed()).isOne();
        nodes.pass(20);
        assertThat(reader).hasToString("(1)");
        nodes.pass(80);
        assertThat(nodes.tuples(node)).containsExactly("(1)");
        nodes.pass(20);
        assertThat(nodes.tuples(node)).isEmpty();
        assertThat(nodes.node(node).isAtRest()).isTrue();
    }

    @Test
    void aTakeoverNeverShortensATimeAndNeverHidesWhatWasSeen() {
        put("r", "\"late\"", 500, 1_000);
        put("r", "\"soon\"", 2, 1_000);
        nodes.pass(300);

        nodes.takeOver("r");

        assertThat(nodes.tuples("r")).containsExactly("(\"soon\")");
        nodes.pass(190);
        assertThat(nodes.tuples("r")).hasSize(1);
        nodes.pass(500);
        assertThat(nodes.tuples("r")).containsExactly("(\"late\")", "(\"soon\")");
        nodes.pass(400);
        assertThat(nodes.tuples("r")).isEmpty();
    }

    @Test
    void aNodeThatKeepsMovingStillReachesItsDeadlines() {
        put("r", "1", 0, 35_000);

        for (int life = 0; life < 4; life++) {
            assertThat(nodes.tuples("r")).hasSize(1);
            nodes.pass(11_000);
            nodes.takeOver("r");
        }

        assertThat(nodes.tuples("r")).isEmpty();
    }

    @Test
    void aTupleThatIsGivenBackStillExpires() {
        put("p", "1", 0, 100);
        ManualNet.TestCall take = nodes.in("a", "1", "p");
        nodes.run("p");
        nodes.abandon("a", take);

        nodes.pass(10);
        assertThat(nodes.tuples("p")).hasSize(1);
        nodes.pass(100);
        assertThat(nodes.tuples("p")).isEmpty();
    }

    @Test
    void aClaimOutlastsTheTimeToLiveButItsTupleDoesNotComeBack() {
        put("p", "1", 0, 50);
        put("p", "2", 0, 50);
        ActionResult.Leased first = claim("p", 200);
        claim("p", 200);

        nodes.pass(100);
        assertThat(settle("p", Action.Settlement.COMMIT, first)).isEqualTo(ActionResult.DONE);
        nodes.pass(1_000);

        assertThat(nodes.tuples("p")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"p", "r"})
    void aFailingTupleBacksOffAndEndsAsADeadLetter(String node) {
        put(node, "\"bad\"", 0, Long.MAX_VALUE);
        for (int attempt = 1; attempt < 3; attempt++) {
            ActionResult.Leased leased = claim(node, 1_000);
            assertThat(leased.attempt()).isEqualTo(attempt);
            settle(node, Action.Settlement.RELEASE, leased);
            nodes.pass(100L * attempt - 10);
            assertThat(nodes.tuples(node)).isEmpty();
            nodes.pass(20);
        }
        assertThat(claim(node, 20).attempt()).isEqualTo(3);

        nodes.pass(30);

        assertThat(nodes.tuples(node)).containsExactly("(\"dead letter\", [\"bad\"], 3, \"the lease ran out\")");
        assertThat(nodes.node(node).counts().dead()).isOne();
    }

    @Test
    void attemptsAndOpenLeasesSurviveATakeover() {
        put("r", "1", 0, Long.MAX_VALUE);
        settle("r", Action.Settlement.RELEASE, claim("r", 1_000));
        nodes.takeOver("r");
        nodes.pass(110);
        ActionResult.Leased second = claim("r", 1_000);

        nodes.takeOver("r");

        assertThat(second.attempt()).isEqualTo(2);
        assertThat(nodes.node("r").counts().claimed()).isOne();
        assertThat(settle("r", Action.Settlement.RETURN, second)).isEqualTo(ActionResult.DONE);
        assertThat(claim("r", 1_000).attempt()).isEqualTo(2);
    }

    @Test
    void theBackoffDoublesUpToAMinute() {
        assertThat(IntStream.of(1, 2, 3, 10, 11, 1_000).mapToObj(failures -> Nanos.show(RetryPolicy.backoff(failures))))
                .containsExactly("100ms", "200ms", "400ms", "51200ms", "60s", "60s");
    }

    @Test
    void aTupleStaysIfItIsADeadLetterOrCannotBecomeOne() {
        RetryPolicy once = new RetryPolicy(1);
        TupleValue letter = once.deadLetter(nodes.tuple("[1]"), 1, "x".repeat(10_000), Limits.DEFAULT);

        assertThat((String) letter.get(3)).hasSize(4_096);
        assertThat(once.deadLetter(letter, 1, "", Limits.DEFAULT)).isNull();
        assertThat(once.deadLetter(nodes.tuple("[1]"), 1, "", Limits.DEFAULT.with("nesting", 1)))
                .isNull();
    }

    @Test
    void manyTuplesGoInTogetherAndAreNotOvertaken() {
        put("small", "0", 50, Long.MAX_VALUE);
        ManualNet.TestCall pair = nodes.ask("a", putAll("1", "2"), Nanos.NEVER);
        ManualNet.TestCall single = nodes.out("a", "3", "small");
        nodes.pass(60);
        assertThat(nodes.tuples("small")).containsExactly("(0)");

        nodes.in("a", "0", "small");
        nodes.pass(5);

        assertThat(pair).hasToString("DONE");
        assertThat(single.result).isNull();
        assertThat(nodes.tuples("small")).containsExactly("(1)", "(2)");
        assertThat(nodes.perform("a", putAll("1", "2", "3")).toString()).contains("its capacity is 2");
    }

    @Test
    void theAgeOfTheOldestFollowsATupleThroughAClaim() {
        put("small", "1", 0, Long.MAX_VALUE);
        nodes.node("small").counts();
        nodes.pass(100);
        put("small", "2", 0, Long.MAX_VALUE);
        nodes.node("small").counts();
        ActionResult.Leased first = claim("small", 1_000);
        assertThat(nodes.node("small").counts().oldestNanos()).isLessThan(Nanos.ofMillis(10));

        settle("small", Action.Settlement.RELEASE, first);

        assertThat(nodes.node("small").counts().oldestNanos()).isBetween(Nanos.ofMillis(100), Nanos.ofMillis(120));
    }

    private Action putAll(String... tuples) {
        return new Action.Put(
                nodes.net.locality("small"),
                Arrays.stream(tuples)
                        .map(text -> new TupleEntry(nodes.tuple(text), TupleTerms.NONE))
                        .toList());
    }

    private void put(String node, String tuple, long delayMillis, long ttlMillis) {
        TupleTerms terms = new TupleTerms(Nanos.ofMillis(delayMillis), Nanos.ofMillis(ttlMillis), 0);
        Action put = new Action.Put(nodes.net.locality(node), List.of(new TupleEntry(nodes.tuple(tuple), terms)));
        assertThat(nodes.perform("a", put)).isEqualTo(ActionResult.DONE);
    }

    private ActionResult.Leased claim(String node, long millis) {
        return (ActionResult.Leased) nodes.perform(
                "a", new Action.Claim(nodes.net.locality(node), nodes.template("_"), Nanos.ofMillis(millis)));
    }

    private ActionResult settle(String node, Action.Settlement how, ActionResult.Leased leased) {
        return nodes.perform("a", Action.Settle.of(how, nodes.net.locality(node), leased.claim()));
    }
}
