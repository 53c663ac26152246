package org.klaim.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Nanos;

/** The races that the protocol is built around, one script each. */
class ProtocolTest {
    private final ManualNet nodes = new ManualNet("node a, b, c\nlink all");

    @Test
    void anOfferLeavesTheTupleInSightUntilItIsAccepted() {
        ManualNet.TestCall take = nodes.in("a", "1", "b");
        nodes.run("b");
        nodes.out("b", "1", "b");
        nodes.run("a");
        assertThat(nodes.tuples("b")).containsExactly("(1)");

        nodes.run("b");
        nodes.run("a");

        assertThat(take).hasToString("(1)");
        assertThat(nodes.tuples("b")).isEmpty();
    }

    @Test
    void takersThatDiedUnnoticedSwallowNothingAndDelayOthersOnce() {
        IntStream.range(0, 50).forEach(i -> nodes.in("a", "1", "b"));
        nodes.pass(10);
        nodes.freeze("a");
        ManualNet.TestCall living = nodes.in("c", "1", "b");
        nodes.pass(10);

        nodes.out("b", "1", "b");
        nodes.pass(110);

        assertThat(living).hasToString("(1)");
    }

    @Test
    void aTakerThatLosesTheRaceForAnOfferedTupleGetsTheNext() {
        ManualNet.TestCall slow = nodes.in("a", "_", "b");
        nodes.run("b");
        nodes.out("b", "1", "b");

        assertThat(nodes.ask("b", nodes.query(Action.Verb.INP, "_", "b"), Nanos.NEVER))
                .hasToString("(1)");
        nodes.pass(10);
        nodes.out("b", "2", "b");
        nodes.pass(10);

        assertThat(slow).hasToString("(2)");
    }

    @Test
    void aTupleTakenForNobodyGoesBackToItsPlaceEvenAcrossAPartition() {
        nodes.out("b", "1", "b");
        nodes.out("b", "2", "b");
        ManualNet.TestCall take = nodes.in("a", "_", "b");
        nodes.run("b");
        nodes.abandon("a", take);
        nodes.fault("partition [a], [b]");
        assertThat(nodes.tuples("b")).containsExactly("(2)");

        nodes.pass(10);

        assertThat(take).hasToString("WITHDRAWN");
        assertThat(nodes.tuples("b")).containsExactly("(1)", "(2)");
    }

    @Test
    void aTupleGoingBackDoesNotDoubleTheOneThatARestartDeclares() {
        ManualNet nodes = new ManualNet("node a, b\nlink all\ntuple (1)@b");
        ManualNet.TestCall take = nodes.in("a", "1", "b");
        nodes.run("b");
        nodes.abandon("a", take);

        nodes.fault("crash b");
        nodes.fault("restart b");
        nodes.pass(10);

        assertThat(nodes.tuples("b")).containsExactly("(1)");
    }

    @Test
    void theAnswerToAnActionGetsThroughTheCrashOfItsNode() {
        nodes.out("b", "1", "b");
        ManualNet.TestCall take = nodes.in("a", "1", "b");
        nodes.run("b");
        nodes.bus.clear();

        nodes.fault("crash b");
        nodes.pass(200);

        assertThat(take).hasToString("(1)");
    }

    @Test
    void anOutThatNeverHadReachHasNoEffect() {
        nodes.fault("cut a -- b");
        ManualNet.TestCall put = nodes.out("a", "1", "b");
        nodes.abandon("a", put);

        nodes.fault("mend a -- b");
        nodes.pass(10);

        assertThat(nodes.tuples("b")).isEmpty();
    }

    @Test
    void outsKeepTheirOrderWhenTheLinkGoesWhileOneTravels() {
        nodes.out("a", "1", "b");
        nodes.fault("cut a -- b");
        nodes.out("a", "2", "b");
        nodes.pass(10);
        assertThat(nodes.tuples("b")).isEmpty();

        nodes.fault("mend a -- b");
        nodes.out("a", "3", "b");
        nodes.pass(10);

        assertThat(nodes.tuples("b")).containsExactly("(1)", "(2)", "(3)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"kill a", "wipe a", "crash a"})
    void aRequestThatOutlivesItsProcessTakesNothing(String fault) {
        ManualNet nodes = new ManualNet("node a, b\nlink all\nrun { in(1)@b }@a");
        nodes.run("a");

        nodes.fault(fault);
        nodes.out("b", "1", "b");
        nodes.pass(10);

        assertThat(nodes.tuples("b")).containsExactly("(1)");
        assertThat(nodes.node("a").counts().processes()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"out(2)@b", "eval({ out(2) })@b", "in(1)@b", "read(1)@b", "logout(b)"})
    void anActionOnItsWayDoesNotOutliveAKill(String action) {
        ManualNet nodes = new ManualNet("node a, b\nlink all\ntuple (1)@b\nrun { " + action + "; spawn { out(3) } }@a");
        nodes.node("a").step(0);
        nodes.node("a").flush();

        nodes.fault("kill a");
        nodes.pass(10);

        assertThat(nodes.tuples("a")).isEmpty();
        assertThat(nodes.tuples("b")).containsExactly("(1)");
    }

    @Test
    void anAcceptanceOnItsWayDoesNotOutliveAKill() {
        ManualNet nodes = new ManualNet("node a, b\nlink all\nrun { in(1)@b }@a");
        nodes.pass(10);
        nodes.out("b", "1", "b");
        nodes.run("a");

        nodes.fault("kill a");
        nodes.pass(10);

        assertThat(nodes.tuples("b")).containsExactly("(1)");
    }

    @Test
    void theSurvivorOfAKillStillActsOnce() {
        ManualNet nodes = new ManualNet("node a, b\nlink all\nrun { out(1)@b }@a for _ in range(2)");
        nodes.run("a");

        nodes.fault("kill a");
        nodes.pass(10);

        assertThat(nodes.tuples("b")).containsExactly("(1)");
    }

    @Test
    void aKillFallsBetweenStepsSoTheSpawnAfterAnActionHappens() {
        ManualNet nodes = new ManualNet("node a, b\nlink all\nrun { out(1)@b; spawn { out(2) }; out(3) }@a");
        nodes.run("a");
        nodes.run("b");

        nodes.fault("kill a");
        nodes.pass(10);

        assertThat(nodes.tuples("a")).containsExactly("(2)");
    }

    @Test
    void callsThatGiveUpOnAStalledPeerLeaveNothingBehind() {
        ManualNet nodes = new ManualNet("node a, b\nlink all", Limits.DEFAULT.with("bytes-in-flight", 500));
        nodes.freeze("b");
        for (int i = 0; i < 1000; i++) {
            nodes.abandon("a", nodes.out("a", "1", "b"));
        }

        assertThat(nodes.node("a").balance()).isLessThan(10);
    }

    @Test
    void aRequestThatWaitedOutAPauseIsAskedBeforeItTakes() {
        nodes.fault("pause b");
        nodes.in("a", "1", "b");
        nodes.pass(10);
        nodes.freeze("a");
        nodes.out("b", "1", "b");

        nodes.fault("resume b");
        nodes.pass(10);

        assertThat(nodes.tuples("b")).containsExactly("(1)");
    }

    @Test
    void aFullNodeKeepsOnlyAWindowOfOutsAndStillServesTakes() {
        ManualNet nodes = new ManualNet("node a, b capacity 1\nlink all", Limits.DEFAULT.with("bytes-in-flight", 500));
        IntStream.range(0, 100).forEach(i -> nodes.out("a", String.valueOf(i), "b"));
        nodes.pass(200);
        assertThat(nodes.node("b").counts().received()).isLessThan(10);

        for (int i = 0; i < 100; i++) {
            ManualNet.TestCall take = nodes.in("a", "_", "b");
            nodes.pass(20);
            assertThat(take).hasToString("(" + i + ")");
        }
    }

    @Test
    void aNodeThatIsLeavingKeepsAnEvalForItsNextLife() {
        nodes.node("b").stop("closed");
        Action eval = new Action.Eval(nodes.net.locality("b"), SnippetReader.code(nodes.net, "{ out(1) }"));
        ManualNet.TestCall asked = nodes.ask("a", eval, Nanos.NEVER);
        nodes.pass(10);

        nodes.bury("b");
        nodes.boot("b");
        nodes.pass(10);

        assertThat(asked).hasToString("DONE");
        assertThat(nodes.tuples("b")).containsExactly("(1)");
    }

    @Test
    void aNodeThatIsLeavingGivesBackWhatItsProcessesWereTaking() {
        ManualNet nodes = new ManualNet("node a, b\nlink all\ntuple (1)@b\nrun { in(1)@b }@a");
        nodes.run("a");
        nodes.run("b");

        nodes.node("a").stop("closed");
        nodes.pass(20);

        assertThat(nodes.tuples("b")).containsExactly("(1)");
        assertThat(nodes.node("a").isDrained()).isTrue();
    }

    @Test
    void anUnansweredActionIsTriedAgainOnTheNodesNextLife() {
        ManualNet.TestCall put = nodes.out("a", "1", "b");
        nodes.bury("b");

        nodes.boot("b");
        nodes.pass(10);

        assertThat(put).hasToString("DONE");
        assertThat(nodes.tuples("b")).containsExactly("(1)");
    }
}
