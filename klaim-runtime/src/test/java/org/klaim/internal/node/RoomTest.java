package org.klaim.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Calls that wait for room, in a space or in a channel. */
class RoomTest {
    @Test
    void aNodeIsNotAtRestWhileAnAcknowledgementCouldLetACallGo() {
        Stage stage = new Stage("node a, b\nlink all", Limits.DEFAULT.with("bytes-in-flight", 1));
        stage.in("a", "1", "b");
        Stage.Asked put = stage.out("a", "2", "b");
        stage.run("b");

        assertThat(stage.node("a").balance() + stage.node("b").balance()).isZero();
        assertThat(stage.node("a").isAtRest()).isFalse();
        stage.pass(30);
        assertThat(put).hasToString("DONE");
        assertThat(stage.node("a").isAtRest()).isTrue();
    }

    @Test
    void aCommitThatWaitsGoesOnOnceTheNodeIsBackWithinItsCapacity() {
        Stage stage = twoJobs();
        Stage.Asked waiting = secondCommit(stage);
        stage.in("a", "7", "a");

        assertThat(waiting).hasToString("DONE");
    }

    @Test
    void aCommitThatWaitsHearsThatItsLeaseHasRunOut() {
        Stage stage = twoJobs();
        Stage.Asked waiting = secondCommit(stage);
        stage.pass(101);

        assertThat(waiting).hasToString("MISSED");
    }

    private static Stage twoJobs() {
        return new Stage("node a\ntuple (0)@a for i in range(2)", Limits.DEFAULT.with("tuples", 2));
    }

    /** Both jobs are claimed, and the first commit has overfilled the node. */
    private static Stage.Asked secondCommit(Stage stage) {
        Loc a = stage.net.locality("a");
        Stage.Asked commit = null;
        for (int job = 0; job < 2; job++) {
            Stage.Asked claim =
                    stage.ask("a", new Action.Claim(a, TemplateValue.of(0L), Nanos.ofMillis(100)), Nanos.NEVER);
            long number = ((ActionResult.Leased) claim.result).claim();
            List<TupleValue> results = List.of(TupleValue.of(7L), TupleValue.of(8L));
            commit = stage.ask("a", new Action.Settle(Action.Settlement.COMMIT, a, number, results), Nanos.NEVER);
        }
        assertThat(commit.result).isNull();
        return commit;
    }
}
