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
    private final Stage stage = new Stage("node a\nreplicated node r\nlink all\ntuple (0)@r");

    @BeforeEach
    void stopConfirming() {
        stage.pass(5);
        stage.confirming = false;
    }

    private void takeOver() {
        stage.pass(5);
        stage.bury("r");
        stage.confirming = true;
        stage.boot("r");
        stage.pass(30);
    }

    @Test
    void nothingIsAnsweredUntilItIsConfirmed() {
        Stage.Asked put = stage.out("a", "1", "r");
        Stage.Asked read = stage.ask("r", stage.query(Action.Verb.READ, "1", "r"), Nanos.NEVER);

        stage.pass(1000);

        assertThat(List.of(put, read)).allMatch(call -> call.result == null);
    }

    @Test
    void aTimeLimitHoldsWhileNothingIsConfirmed() {
        Stage.Asked probe = stage.ask("r", stage.query(Action.Verb.INP, "0", "r"), Nanos.ofMillis(10));

        stage.pass(1100);

        assertThat(probe).hasToString("WITHDRAWN");
    }

    @Test
    void callsInFlightFinishExactlyOnce() {
        Stage.Asked put = stage.out("a", "1", "r");
        Stage.Asked take = stage.in("a", "_", "r");

        takeOver();

        assertThat(put).hasToString("DONE");
        assertThat(take).hasToString("(0)");
        assertThat(stage.tuples("r")).containsExactly("(1)");
        assertThat(stage.replica("r").notes()).noneMatch(JournalRecord.Answered.class::isInstance);
    }

    @Test
    void whatAnAbandonedTakeTookInTheLastLifeGoesBack() {
        Stage.Asked take = stage.in("a", "_", "r");
        stage.pass(5);
        stage.abandon("a", take);

        takeOver();

        assertThat(stage.tuples("r")).containsExactly("(0)");
    }

    @Test
    void aClaimOutlivesTheHostAndThenRunsOut() {
        Action.Claim claim = new Action.Claim(stage.net.locality("r"), TemplateValue.of(0L), Nanos.ofMillis(100));
        Stage.Asked asked = stage.ask("a", claim, Nanos.NEVER);

        takeOver();
        assertThat(asked.result).isInstanceOf(ActionResult.Leased.class);
        assertThat(stage.tuples("r")).isEmpty();

        stage.pass(100);
        assertThat(stage.tuples("r")).containsExactly("(0)");
    }

    @Test
    void anOutThatWasGivenUpIsSettledWhileLaterOnesWaitForRoom() {
        Limits tight = Limits.DEFAULT.with("tuples", 1).with("bytes-in-flight", 1);
        Stage full = new Stage("node a\nreplicated node r\nlink all\ntuple (0)@r", tight);
        Stage.Asked first = full.out("a", "1", "r");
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
        Stage.Asked take = stage.in("a", "9", "r");
        stage.pass(5);
        stage.fault("cut a -- r");
        takeOver();
        stage.abandon("a", take);
        stage.pass(30);

        assertThat(stage.node("a").isDrained()).isTrue();
    }

    @Test
    void anAnswerInPartsIsNotMixedWithThePartsOfAnEarlierLife() {
        stage.confirming = true;
        for (int i = 1; i < 1_000; i++) {
            stage.out("r", '"' + "x".repeat(500) + i + '"', "r");
        }
        stage.pass(5);
        stage.confirming = false;
        Stage.Asked all = stage.ask("a", stage.query(Action.Verb.INALL, "_", "r"), Nanos.NEVER);
        stage.pass(5);
        stage.fault("cut a -- r");
        stage.bury("r");
        stage.confirming = true;
        stage.boot("r");
        stage.run("r");
        stage.bus.subList(1, stage.bus.size()).clear();
        stage.run("a");

        stage.bury("r");
        stage.boot("r");
        stage.pass(100);

        assertThat(((ActionResult.FoundAll) all.result).matches())
                .hasSize(1_000)
                .doesNotHaveDuplicates();
    }
}
