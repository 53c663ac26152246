package org.klaim.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.value.TemplateValue;

/** A replicated node whose host dies after a batch is stored, and before any answer has left. */
class TakeoverTest {
    private final ManualNet nodes = new ManualNet("node a\nreplicated node r\nlink all\ntuple (0)@r");

    @BeforeEach
    void stopConfirming() {
        nodes.pass(5);
        nodes.confirming = false;
    }

    private void takeOver() {
        nodes.pass(5);
        nodes.bury("r");
        nodes.confirming = true;
        nodes.boot("r");
        nodes.pass(30);
    }

    @Test
    void nothingIsAnsweredUntilItIsConfirmed() {
        ManualNet.TestCall put = nodes.out("a", "1", "r");
        ManualNet.TestCall read = nodes.ask("r", nodes.query(Action.Verb.READ, "1", "r"), Nanos.NEVER);

        nodes.pass(1000);

        assertThat(List.of(put, read)).allMatch(call -> call.result == null);
    }

    @Test
    void aTimeLimitHoldsWhileNothingIsConfirmed() {
        ManualNet.TestCall probe = nodes.ask("r", nodes.query(Action.Verb.INP, "0", "r"), Nanos.ofMillis(10));

        nodes.pass(1100);

        assertThat(probe).hasToString("WITHDRAWN");
    }

    @Test
    void callsInFlightFinishExactlyOnce() {
        ManualNet.TestCall put = nodes.out("a", "1", "r");
        ManualNet.TestCall take = nodes.in("a", "_", "r");

        takeOver();

        assertThat(put).hasToString("DONE");
        assertThat(take).hasToString("(0)");
        assertThat(nodes.tuples("r")).containsExactly("(1)");
        assertThat(nodes.replica("r").records()).noneMatch(JournalRecord.Answered.class::isInstance);
    }

    @Test
    void whatAnAbandonedTakeTookInTheLastLifeGoesBack() {
        ManualNet.TestCall take = nodes.in("a", "_", "r");
        nodes.pass(5);
        nodes.abandon("a", take);

        takeOver();

        assertThat(nodes.tuples("r")).containsExactly("(0)");
    }

    @Test
    void aClaimOutlivesTheHostAndThenRunsOut() {
        Action.Claim claim = new Action.Claim(nodes.net.locality("r"), TemplateValue.of(0L), Nanos.ofMillis(100));
        ManualNet.TestCall asked = nodes.ask("a", claim, Nanos.NEVER);

        takeOver();
        assertThat(asked.result).isInstanceOf(ActionResult.Leased.class);
        assertThat(nodes.tuples("r")).isEmpty();

        nodes.pass(100);
        assertThat(nodes.tuples("r")).containsExactly("(0)");
    }

    @Test
    void anOutThatWasGivenUpIsSettledWhileLaterOnesWaitForRoom() {
        Limits tight = Limits.DEFAULT.with("tuples", 1).with("bytes-in-flight", 1);
        ManualNet full = new ManualNet("node a\nreplicated node r\nlink all\ntuple (0)@r", tight);
        ManualNet.TestCall first = full.out("a", "1", "r");
        full.pass(30);
        full.out("a", "2", "r");
        full.bury("r");
        full.abandon("a", first);
        full.boot("r");
        full.pass(30);

        assertThat(full.answered).contains(first);
    }

    @Test
    void aCallThatWasGivenUpIsSettledWithoutReach() {
        ManualNet.TestCall take = nodes.in("a", "9", "r");
        nodes.pass(5);
        nodes.fault("cut a -- r");
        takeOver();
        nodes.abandon("a", take);
        nodes.pass(30);

        assertThat(nodes.node("a").isDrained()).isTrue();
    }

    @Test
    void anAnswerInPartsIsNotMixedWithThePartsOfAnEarlierLife() {
        nodes.confirming = true;
        for (int i = 1; i < 1_000; i++) {
            nodes.out("r", '"' + "x".repeat(500) + i + '"', "r");
        }
        nodes.pass(5);
        nodes.confirming = false;
        ManualNet.TestCall all = nodes.ask("a", nodes.query(Action.Verb.INALL, "_", "r"), Nanos.NEVER);
        nodes.pass(5);
        nodes.fault("cut a -- r");
        nodes.bury("r");
        nodes.confirming = true;
        nodes.boot("r");
        nodes.run("r");
        nodes.bus.subList(1, nodes.bus.size()).clear();
        nodes.run("a");

        nodes.bury("r");
        nodes.boot("r");
        nodes.pass(100);

        assertThat(((ActionResult.FoundAll) all.result).matches())
                .hasSize(1_000)
                .doesNotHaveDuplicates();
    }
}
