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
    private final Stage stage = new Stage("node a, b, c\nlink all");

    @Test
    void anOfferLeavesTheTupleInSightUntilItIsAccepted() {
        Stage.Asked take = stage.in("a", "1", "b");
        stage.run("b");
        stage.out("b", "1", "b");
        stage.run("a");
        assertThat(stage.tuples("b")).containsExactly("(1)");

        stage.run("b");
        stage.run("a");

        assertThat(take).hasToString("(1)");
        assertThat(stage.tuples("b")).isEmpty();
    }

    @Test
    void takersThatDiedUnnoticedSwallowNothingAndDelayOthersOnce() {
        IntStream.range(0, 50).forEach(i -> stage.in("a", "1", "b"));
        stage.pass(10);
        stage.freeze("a");
        Stage.Asked living = stage.in("c", "1", "b");
        stage.pass(10);

        stage.out("b", "1", "b");
        stage.pass(110);

        assertThat(living).hasToString("(1)");
    }

    @Test
    void aTakerThatLosesTheRaceForAnOfferedTupleGetsTheNext() {
        Stage.Asked slow = stage.in("a", "_", "b");
        stage.run("b");
        stage.out("b", "1", "b");

        assertThat(stage.ask("b", stage.query(Action.Verb.INP, "_", "b"), Nanos.NEVER))
                .hasToString("(1)");
        stage.pass(10);
        stage.out("b", "2", "b");
        stage.pass(10);

        assertThat(slow).hasToString("(2)");
    }

    @Test
    void aTupleTakenForNobodyGoesBackToItsPlaceEvenAcrossAPartition() {
        stage.out("b", "1", "b");
        stage.out("b", "2", "b");
        Stage.Asked take = stage.in("a", "_", "b");
        stage.run("b");
        stage.abandon("a", take);
        stage.fault("partition [a], [b]");
        assertThat(stage.tuples("b")).containsExactly("(2)");

        stage.pass(10);

        assertThat(take).hasToString("WITHDRAWN");
        assertThat(stage.tuples("b")).containsExactly("(1)", "(2)");
    }

    @Test
    void aTupleGoingBackDoesNotDoubleTheOneThatARestartDeclares() {
        Stage stage = new Stage("node a, b\nlink all\ntuple (1)@b");
        Stage.Asked take = stage.in("a", "1", "b");
        stage.run("b");
        stage.abandon("a", take);

        stage.fault("crash b");
        stage.fault("restart b");
        stage.pass(10);

        assertThat(stage.tuples("b")).containsExactly("(1)");
    }

    @Test
    void theAnswerToAnActionGetsThroughTheCrashOfItsNode() {
        stage.out("b", "1", "b");
        Stage.Asked take = stage.in("a", "1", "b");
        stage.run("b");
        stage.bus.clear();

        stage.fault("crash b");
        stage.pass(200);

        assertThat(take).hasToString("(1)");
    }

    @Test
    void anOutThatNeverHadReachHasNoEffect() {
        stage.fault("cut a -- b");
        Stage.Asked put = stage.out("a", "1", "b");
        stage.abandon("a", put);

        stage.fault("mend a -- b");
        stage.pass(10);

        assertThat(stage.tuples("b")).isEmpty();
    }

    @Test
    void outsKeepTheirOrderWhenTheLinkGoesWhileOneTravels() {
        stage.out("a", "1", "b");
        stage.fault("cut a -- b");
        stage.out("a", "2", "b");
        stage.pass(10);
        assertThat(stage.tuples("b")).isEmpty();

        stage.fault("mend a -- b");
        stage.out("a", "3", "b");
        stage.pass(10);

        assertThat(stage.tuples("b")).containsExactly("(1)", "(2)", "(3)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"kill a", "wipe a", "crash a"})
    void aRequestThatOutlivesItsProcessTakesNothing(String fault) {
        Stage stage = new Stage("node a, b\nlink all\nrun { in(1)@b }@a");
        stage.run("a");

        stage.fault(fault);
        stage.out("b", "1", "b");
        stage.pass(10);

        assertThat(stage.tuples("b")).containsExactly("(1)");
        assertThat(stage.node("a").counts().processes()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"out(2)@b", "eval({ out(2) })@b", "in(1)@b", "read(1)@b", "logout(b)"})
    void anActionOnItsWayDoesNotOutliveAKill(String action) {
        Stage stage = new Stage("node a, b\nlink all\ntuple (1)@b\nrun { " + action + "; spawn { out(3) } }@a");
        stage.node("a").step(0);
        stage.node("a").flush();

        stage.fault("kill a");
        stage.pass(10);

        assertThat(stage.tuples("a")).isEmpty();
        assertThat(stage.tuples("b")).containsExactly("(1)");
    }

    @Test
    void anAcceptanceOnItsWayDoesNotOutliveAKill() {
        Stage stage = new Stage("node a, b\nlink all\nrun { in(1)@b }@a");
        stage.pass(10);
        stage.out("b", "1", "b");
        stage.run("a");

        stage.fault("kill a");
        stage.pass(10);

        assertThat(stage.tuples("b")).containsExactly("(1)");
    }

    @Test
    void theSurvivorOfAKillStillActsOnce() {
        Stage stage = new Stage("node a, b\nlink all\nrun { out(1)@b }@a for _ in range(2)");
        stage.run("a");

        stage.fault("kill a");
        stage.pass(10);

        assertThat(stage.tuples("b")).containsExactly("(1)");
    }

    @Test
    void aKillFallsBetweenStepsSoTheSpawnAfterAnActionHappens() {
        Stage stage = new Stage("node a, b\nlink all\nrun { out(1)@b; spawn { out(2) }; out(3) }@a");
        stage.run("a");
        stage.run("b");

        stage.fault("kill a");
        stage.pass(10);

        assertThat(stage.tuples("a")).containsExactly("(2)");
    }

    @Test
    void callsThatGiveUpOnAStalledPeerLeaveNothingBehind() {
        Stage stage = new Stage("node a, b\nlink all", Limits.DEFAULT.with("bytes-in-flight", 500));
        stage.freeze("b");
        for (int i = 0; i < 1000; i++) {
            stage.abandon("a", stage.out("a", "1", "b"));
        }

        assertThat(stage.node("a").balance()).isLessThan(10);
    }

    @Test
    void aRequestThatWaitedOutAPauseIsAskedBeforeItTakes() {
        stage.fault("pause b");
        stage.in("a", "1", "b");
        stage.pass(10);
        stage.freeze("a");
        stage.out("b", "1", "b");

        stage.fault("resume b");
        stage.pass(10);

        assertThat(stage.tuples("b")).containsExactly("(1)");
    }

    @Test
    void aFullNodeKeepsOnlyAWindowOfOutsAndStillServesTakes() {
        Stage stage = new Stage("node a, b capacity 1\nlink all", Limits.DEFAULT.with("bytes-in-flight", 500));
        IntStream.range(0, 100).forEach(i -> stage.out("a", String.valueOf(i), "b"));
        stage.pass(200);
        assertThat(stage.node("b").counts().received()).isLessThan(10);

        for (int i = 0; i < 100; i++) {
            Stage.Asked take = stage.in("a", "_", "b");
            stage.pass(20);
            assertThat(take).hasToString("(" + i + ")");
        }
    }

    @Test
    void aNodeThatIsLeavingKeepsAnEvalForItsNextLife() {
        stage.node("b").stop("closed");
        Action eval = new Action.Eval(stage.net.locality("b"), SnippetReader.code(stage.net, "{ out(1) }"));
        Stage.Asked asked = stage.ask("a", eval, Nanos.NEVER);
        stage.pass(10);

        stage.bury("b");
        stage.boot("b");
        stage.pass(10);

        assertThat(asked).hasToString("DONE");
        assertThat(stage.tuples("b")).containsExactly("(1)");
    }

    @Test
    void aNodeThatIsLeavingGivesBackWhatItsProcessesWereTaking() {
        Stage stage = new Stage("node a, b\nlink all\ntuple (1)@b\nrun { in(1)@b }@a");
        stage.run("a");
        stage.run("b");

        stage.node("a").stop("closed");
        stage.pass(20);

        assertThat(stage.tuples("b")).containsExactly("(1)");
        assertThat(stage.node("a").isDrained()).isTrue();
    }

    @Test
    void anUnansweredActionIsTriedAgainOnTheNodesNextLife() {
        Stage.Asked put = stage.out("a", "1", "b");
        stage.bury("b");

        stage.boot("b");
        stage.pass(10);

        assertThat(put).hasToString("DONE");
        assertThat(stage.tuples("b")).containsExactly("(1)");
    }
}
