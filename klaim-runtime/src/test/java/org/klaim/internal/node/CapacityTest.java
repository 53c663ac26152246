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
class CapacityTest {
    @Test
    void aNodeIsNotAtRestWhileAnAcknowledgementCouldLetACallGo() {
        ManualNet nodes = new ManualNet("node a, b\nlink all", Limits.DEFAULT.with("bytes-in-flight", 1));
        nodes.in("a", "1", "b");
        ManualNet.TestCall put = nodes.out("a", "2", "b");
        nodes.run("b");

        assertThat(nodes.node("a").balance() + nodes.node("b").balance()).isZero();
        assertThat(nodes.node("a").isAtRest()).isFalse();
        nodes.pass(30);
        assertThat(put).hasToString("DONE");
        assertThat(nodes.node("a").isAtRest()).isTrue();
    }

    @Test
    void aCommitThatWaitsGoesOnOnceTheNodeIsBackWithinItsCapacity() {
        ManualNet nodes = twoJobs();
        ManualNet.TestCall waiting = secondCommit(nodes);
        nodes.in("a", "7", "a");

        assertThat(waiting).hasToString("DONE");
    }

    @Test
    void aCommitThatWaitsHearsThatItsLeaseHasRunOut() {
        ManualNet nodes = twoJobs();
        ManualNet.TestCall waiting = secondCommit(nodes);
        nodes.pass(101);

        assertThat(waiting).hasToString("MISSED");
    }

    private static ManualNet twoJobs() {
        return new ManualNet("node a\ntuple (0)@a for i in range(2)", Limits.DEFAULT.with("tuples", 2));
    }

    /** Both jobs are claimed, and the first commit has overfilled the node. */
    private static ManualNet.TestCall secondCommit(ManualNet nodes) {
        Loc a = nodes.net.locality("a");
        ManualNet.TestCall commit = null;
        for (int job = 0; job < 2; job++) {
            ManualNet.TestCall claim =
                    nodes.ask("a", new Action.Claim(a, TemplateValue.of(0L), Nanos.ofMillis(100)), Nanos.NEVER);
            long number = ((ActionResult.Leased) claim.result).claim();
            List<TupleValue> results = List.of(TupleValue.of(7L), TupleValue.of(8L));
            commit = nodes.ask("a", new Action.Settle(Action.Settlement.COMMIT, a, number, results), Nanos.NEVER);
        }
        assertThat(commit.result).isNull();
        return commit;
    }
}
