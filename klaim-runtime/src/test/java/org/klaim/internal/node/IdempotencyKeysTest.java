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
    private final ManualNet nodes = new ManualNet(
            "node a, b, p\nreplicated node r\nlink all",
            Limits.DEFAULT.with("keys", 3).with("key-seconds", 1));

    @Test
    void aRepeatFromElsewhereGetsTheFirstAnswerAfterATakeover() {
        nodes.perform("a", out("k", "1", "r"));
        nodes.perform("a", out("l", "2", "r"));
        ActionResult first = nodes.perform("a", take("m", "r"));

        nodes.takeOver("r");

        assertThat(nodes.perform("b", out("k", "1", "r"))).isEqualTo(ActionResult.DONE);
        assertThat(nodes.perform("r", take("m", "r"))).isEqualTo(first);
        assertThat(nodes.perform("b", out("k", "9", "r"))).isEqualTo(ActionResult.KEY_REUSED);
        assertThat(nodes.tuples("r")).containsExactly("(2)");
    }

    @Test
    void repeatsThatWaitShareOneTupleEvenIfTheFirstCallerIsFrozen() {
        ManualNet.TestCall first = nodes.ask("a", take("k", "p"), Nanos.NEVER);
        ManualNet.TestCall second = nodes.ask("b", take("k", "p"), Nanos.NEVER);
        nodes.pass(3);
        nodes.freeze("a");

        nodes.out("p", "1", "p");
        nodes.pass(110);
        nodes.out("p", "2", "p");
        nodes.run("a");
        nodes.pass(5);

        assertThat(List.of(first, second)).allMatch(call -> call.toString().equals("(1)"));
        assertThat(nodes.tuples("p")).containsExactly("(2)");
    }

    @Test
    void anAnswerThatNobodyGotGoesBackAndFreesItsKey() {
        nodes.out("p", "1", "p");
        ManualNet.TestCall lost = nodes.ask("a", take("k", "p"), Nanos.NEVER);
        nodes.run("p");
        nodes.abandon("a", lost);
        nodes.pass(5);
        assertThat(nodes.tuples("p")).containsExactly("(1)");

        nodes.perform("b", take("k", "p"));

        assertThat(nodes.tuples("p")).isEmpty();
    }

    @Test
    void anAnswerThatARepeatGotStaysTaken() {
        nodes.out("p", "1", "p");
        ManualNet.TestCall lost = nodes.ask("a", take("k", "p"), Nanos.NEVER);
        nodes.run("p");
        ManualNet.TestCall repeat = nodes.ask("p", take("k", "p"), Nanos.NEVER);

        nodes.abandon("a", lost);
        nodes.pass(5);

        assertThat(repeat).hasToString("(1)");
        assertThat(nodes.tuples("p")).isEmpty();
    }

    @Test
    void aLostAnswerFromBeforeAWipeDoesNotUndoALaterOne() {
        nodes.out("p", "1", "p");
        ManualNet.TestCall lost = nodes.ask("a", take("k", "p"), Nanos.NEVER);
        nodes.run("p");
        nodes.abandon("a", lost);
        nodes.freeze("a");
        nodes.fault("wipe p");
        nodes.out("p", "2", "p");
        ManualNet.TestCall repeat = nodes.ask("p", take("k", "p"), Nanos.NEVER);

        nodes.run("a");
        nodes.pass(5);

        assertThat(repeat).hasToString("(2)");
        assertThat(nodes.tuples("p")).isEmpty();
    }

    @Test
    void keysAreBoundedAndGoWithTime() {
        List.of("k", "l", "m").forEach(key -> nodes.perform("a", out(key, "1", "r")));
        assertThat(nodes.perform("a", out("n", "1", "r")).toString()).contains("the limit keys is 3");

        nodes.pass(1_000);

        assertThat(nodes.perform("a", out("k", "1", "r"))).isEqualTo(ActionResult.DONE);
        assertThat(nodes.tuples("r")).hasSize(4);
        assertThat(nodes.replica("r").records())
                .filteredOn(JournalRecord.KeyAnswered.class::isInstance)
                .hasSize(1);
    }

    @Test
    void acknowledgedKeysAreForgottenAndALateRequestHasNoEffect() {
        Action.Out out = new Action.Out(nodes.net.locality("r"), nodes.tuple("1"));
        for (int sequence = 0; sequence < 10; sequence++) {
            nodes.perform("a", new Action.Keyed(new RequestKey(7, sequence, 0, sequence), out));
        }
        nodes.takeOver("r");

        assertThat(nodes.perform("b", new Action.Keyed(new RequestKey(7, 2, 0, 2), out)))
                .isInstanceOf(ActionResult.Refused.class);
        assertThat(nodes.tuples("r")).hasSize(10);
    }

    @Test
    void aCrashThatLosesTheEffectLosesTheKey() {
        nodes.perform("a", out("k", "1", "p"));
        nodes.fault("crash p");
        nodes.fault("restart p");

        nodes.perform("a", out("k", "1", "p"));

        assertThat(nodes.tuples("p")).containsExactly("(1)");
    }

    private Action out(String key, String tuple, String node) {
        return new Action.Keyed(
                RequestKey.of(key, tuple), new Action.Out(nodes.net.locality(node), nodes.tuple(tuple)));
    }

    private Action take(String key, String node) {
        return new Action.Keyed(RequestKey.of(key, "in"), (Action.Directed) nodes.query(Action.Verb.IN, "_", node));
    }
}
