package org.klaim.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.replica.JournalRecord;

class IdempotencyKeysTest {
    private final Stage stage = new Stage(
            "node a, b, p\nreplicated node r\nlink all",
            Limits.DEFAULT.with("keys", 3).with("key-seconds", 1));

    @Test
    void aRepeatFromElsewhereGetsTheFirstAnswerAfterATakeover() {
        stage.perform("a", out("k", "1", "r"));
        stage.perform("a", out("l", "2", "r"));
        ActionResult first = stage.perform("a", take("m", "r"));

        stage.takeOver("r");

        assertThat(stage.perform("b", out("k", "1", "r"))).isEqualTo(ActionResult.DONE);
        assertThat(stage.perform("r", take("m", "r"))).isEqualTo(first);
        assertThat(stage.perform("b", out("k", "9", "r"))).isEqualTo(ActionResult.KEY_REUSED);
        assertThat(stage.tuples("r")).containsExactly("(2)");
    }

    @Test
    void repeatsThatWaitShareOneTupleEvenIfTheFirstCallerIsFrozen() {
        Stage.Asked first = stage.ask("a", take("k", "p"), Nanos.NEVER);
        Stage.Asked second = stage.ask("b", take("k", "p"), Nanos.NEVER);
        stage.pass(3);
        stage.freeze("a");

        stage.out("p", "1", "p");
        stage.pass(110);
        stage.out("p", "2", "p");
        stage.run("a");
        stage.pass(5);

        assertThat(List.of(first, second)).allMatch(call -> call.toString().equals("(1)"));
        assertThat(stage.tuples("p")).containsExactly("(2)");
    }

    @Test
    void anAnswerThatNobodyGotGoesBackAndFreesItsKey() {
        stage.out("p", "1", "p");
        Stage.Asked lost = stage.ask("a", take("k", "p"), Nanos.NEVER);
        stage.run("p");
        stage.abandon("a", lost);
        stage.pass(5);
        assertThat(stage.tuples("p")).containsExactly("(1)");

        stage.perform("b", take("k", "p"));

        assertThat(stage.tuples("p")).isEmpty();
    }

    @Test
    void anAnswerThatARepeatGotStaysTaken() {
        stage.out("p", "1", "p");
        Stage.Asked lost = stage.ask("a", take("k", "p"), Nanos.NEVER);
        stage.run("p");
        Stage.Asked repeat = stage.ask("p", take("k", "p"), Nanos.NEVER);

        stage.abandon("a", lost);
        stage.pass(5);

        assertThat(repeat).hasToString("(1)");
        assertThat(stage.tuples("p")).isEmpty();
    }

    @Test
    void aLostAnswerFromBeforeAWipeDoesNotUndoALaterOne() {
        stage.out("p", "1", "p");
        Stage.Asked lost = stage.ask("a", take("k", "p"), Nanos.NEVER);
        stage.run("p");
        stage.abandon("a", lost);
        stage.freeze("a");
        stage.fault("wipe p");
        stage.out("p", "2", "p");
        Stage.Asked repeat = stage.ask("p", take("k", "p"), Nanos.NEVER);

        stage.run("a");
        stage.pass(5);

        assertThat(repeat).hasToString("(2)");
        assertThat(stage.tuples("p")).isEmpty();
    }

    @Test
    void keysAreBoundedAndGoWithTime() {
        List.of("k", "l", "m").forEach(key -> stage.perform("a", out(key, "1", "r")));
        assertThat(stage.perform("a", out("n", "1", "r")).toString()).contains("the limit keys is 3");

        stage.pass(1_000);

        assertThat(stage.perform("a", out("k", "1", "r"))).isEqualTo(ActionResult.DONE);
        assertThat(stage.tuples("r")).hasSize(4);
        assertThat(stage.replica("r").notes())
                .filteredOn(JournalRecord.KeyAnswered.class::isInstance)
                .hasSize(1);
    }

    @Test
    void acknowledgedKeysAreForgottenAndALateRequestHasNoEffect() {
        Action.Out out = new Action.Out(stage.net.locality("r"), stage.tuple("1"));
        for (int sequence = 0; sequence < 10; sequence++) {
            stage.perform("a", new Action.Keyed(new RequestKey(7, sequence, 0, sequence), out));
        }
        stage.takeOver("r");

        assertThat(stage.perform("b", new Action.Keyed(new RequestKey(7, 2, 0, 2), out)))
                .isInstanceOf(ActionResult.Refused.class);
        assertThat(stage.tuples("r")).hasSize(10);
    }

    @Test
    void aCrashThatLosesTheEffectLosesTheKey() {
        stage.perform("a", out("k", "1", "p"));
        stage.fault("crash p");
        stage.fault("restart p");

        stage.perform("a", out("k", "1", "p"));

        assertThat(stage.tuples("p")).containsExactly("(1)");
    }

    private Action out(String key, String tuple, String node) {
        return new Action.Keyed(
                RequestKey.of(key, tuple), new Action.Out(stage.net.locality(node), stage.tuple(tuple)));
    }

    private Action take(String key, String node) {
        return new Action.Keyed(RequestKey.of(key, "in"), (Action.Directed) stage.query(Action.Verb.IN, "_", node));
    }
}
