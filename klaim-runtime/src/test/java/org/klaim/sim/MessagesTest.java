package org.klaim.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Net;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.text.DecodingOptions;

/** The language's {@code send}, {@code receive}, {@code await} and {@code set}, under many schedules. */
class MessagesTest {
    private static final int RUNS = 150;

    @TempDir
    Path folder;

    @Test
    void exactlyOneWaitingProcessOfEachAddressedNodeGetsAMessage() throws IOException {
        holds("""
                node a, b, c, apart, late, unfit, bare
                link a -- n for n in [b, c, late, unfit, bare]
                attr size = 2 @n for n in [a, b, c, apart, late]
                attr size = "two" @unfit
                run { receive(!x); out(x) }@n for n in [a, b, b, c, apart, unfit, bare]
                run { in("go"); receive(!x); out(x) }@late
                run { send("m") to their.size + 1 > this.size; out("go")@late }@a
                finally "once each": [n for n in nodes() for _ in readall("m")@n] == [b, c]
                """);
    }

    @Test
    void privateAndMissingAttributesFailComparisonsButForUnequal() throws IOException {
        holds("""
                node a, shown, hidden
                link all
                attr x = 1 @shown
                private attr x = 1 @hidden
                private attr secret = 1 @a
                run { while true { receive(!m) from their.secret != 1; spawn { out(m) } } }@n for n in [shown, hidden]
                run { send("is") to their.x == this.secret; send("is not") to their.x != 1; send("less") to their.x < 5 }@a
                finally "seen": readall(_)@shown == [["is"], ["less"]] and readall(_)@hidden == [["is not"]]
                """);
    }

    @Test
    void aProcessListensFromTheMomentOfItsRemoteStepHoweverLateTheReply() throws IOException {
        holds("""
                node a, b, c
                link all
                at 0 slow b -> a by 50ms
                run { sleep(1); out("ready")@b; receive(!m); out(m) }@a
                run { in("ready")@b; send("m") }@c
                finally "got": readall("m")@a != []
                """);
    }

    @Test
    void aProcessDoesNotGetWhatWasSentBeforeItsRemoteStep() throws IOException {
        holds("""
                node a, b, c
                link all
                at 0 slow a -- b by 5ms
                run { in("go")@b; receive(!m); out(m) }@a
                run { sleep(20); send("early"); out("go")@b; in("nothing") }@c
                finally "missed": readall(_)@a == []
                """);
    }

    @Test
    void aLongComputationBetweenTwoReceivesMissesNothing() throws IOException {
        holds("""
                node a, b
                link all
                run { for i in range(5) { send(i) } }@a
                run { for i in range(5) { receive(i); for _ in range(20_000) {} }; out("all") }@b
                finally "got": readall("all")@b != []
                """);
    }

    @Test
    void aGuardIsJudgedAtThePlaceOfItsSend() throws IOException {
        holds("""
                node p[4]
                link all
                attr leader = false @n for n in p
                private attr beaten = false @n for n in p
                run { when not this.beaten send("me") set leader = true }@n for n in p
                run { receive("me") set beaten = true }@n for n in p
                finally "one leads": len([n for n in p if n.leader]) == 1
                """);
    }

    @Test
    void aSendThatKeepsBeingOvertakenGetsItsTurn() throws IOException {
        holds("""
                node flood[3], a
                link all
                attr count = 0 @a
                private attr stop = false @n for n in flood
                run { while not this.stop { send("tick") } }@n for n in flood
                run { while true { receive("tick") set count = this.count + 1 } }@a
                run { await this.count > 5; send("stop", this.count) }@a
                run { receive("stop", _); set stop = true }@n for n in flood
                finally "stopped": all([n.stop for n in flood])
                """);
    }

    @Test
    void updatesGoFromLeftToRightAndThisKeepsItsValueBetweenSteps() throws IOException {
        holds("""
                node a
                attr x = 0 @a
                run { set x = 1, y = this.x + 1; let seen = this.x; for _ in range(30_000) {}; out(seen == this.x) }@a
                run { await this.y == 2 set x = 7 }@a
                finally "kept": readall(_)@a == [[true]] and a.x == 7
                """);
    }

    @Test
    void aPausedNodeGetsItsMessagesInOrderWhenItResumes() throws IOException {
        holds("""
                node a, b
                link all
                attr log = [] @b
                at 0 pause b
                at 60s resume b
                run { sleep(1); for i in range(3) { send(i) }; out("sent") }@a
                run { while true { receive(!i) set log = this.log + [i] } }@b
                finally "in order": b.log == [0, 1, 2]
                """);
    }

    @Test
    void onlyAReplicatedNodeKeepsItsAttributesThroughACrash() throws IOException {
        holds("""
                replicated node kept
                node lost
                attr starts = 0 @n for n in nodes()
                at 60s crash n for n in nodes()
                at 61s restart lost
                run { set starts = this.starts + 1 }@n for n in nodes()
                finally "counted": kept.starts == 2 and lost.starts == 1
                """);
    }

    @Test
    void thisKeepsItsValueWhileAStepWaitsForTheJournal() throws IOException {
        holds("""
                replicated node a
                attr x = 0 @a
                run { set x = n; out(n, this.x) }@a for n in [1, 2]
                finally "each saw its own": readall(_, _)@a == [[1, 1], [2, 2]]
                """);
    }

    @Test
    void anEqualityFindsANodeUnderItsNewValue() throws IOException {
        holds("""
                node a, b, c
                link all
                attr id = 1 @b
                attr id = 2 @c
                run { while true { receive(!m); spawn { out(m) } } }@n for n in [b, c]
                run { in("move"); set id = 2; out("moved")@a }@b
                run { send("first") to their.id == 2; out("move")@b; in("moved"); send("second") to their.id == 2; send("none") to their.id == 1 }@a
                finally "found": readall(_)@b == [["second"]] and readall(_)@c == [["first"], ["second"]]
                """);
    }

    @Test
    void aSelectTakesAMessageBeforeATupleThatWasPutAfterIt() throws IOException {
        holds("""
                node a, b
                link all
                run { send("first"); out("second")@a }@b
                run {
                  let got = []
                  for _ in range(2) { select { in(!t) { got += [t] } receive(!m) { got += [m] } } }
                  out("got", got)
                }@a
                finally "in order": readall("got", _)@a == [["got", ["first", "second"]]]
                """);
    }

    @Test
    void aReceiveTimesOutAndAFaultyPredicateFailsOnlyItsProcess() throws IOException {
        Run run = Simulation.of(net("""
                node a, b
                link all
                run { if receive("never") within 1s {} else { send(0) } }@a
                run { receive(!n) from 1 / n > 0 }@b
                """)).run(1);

        assertThat(run.failures()).singleElement().asString().contains(":4:", "division by zero");
        assertThat(run.story()).contains("timed out", "send(0)", "error: division by zero");
    }

    @Test
    void aWaitIsExplained() throws IOException {
        Run run = Simulation.of(net("""
                node a, b
                attr x = 0 @a
                run { receive("m") from their.x > 1 }@a
                run { await this.x > 1 }@a
                run { when this.x > 1 send("m") }@a
                run { down(b) }@a
                run { select { in("t") {} down(b) {} } }@a
                """)).run(1);

        assertThat(run.story())
                .containsPattern("receive.* no message")
                .containsPattern("await this.x > 1 .*condition false")
                .containsPattern("send.* condition false")
                .containsPattern("down.b. .*node up")
                .contains("no branch can go");
    }

    @Test
    void anAttributeThatNobodyHasGetsAWarningWithTheNearestName() throws IOException {
        Path file = Files.writeString(folder.resolve("net.klaim"), """
                node a
                attr role = 1 @a
                run { set seen = 1; send() to their.rol == 1 and their.seen == 1 }@a
                """);
        List<String> warnings = new ArrayList<>();

        NetLoader.load(file, Map.of(), List.of(), Limits.DEFAULT, new DecodingOptions(null, warnings::add));

        assertThat(warnings)
                .singleElement()
                .asString()
                .contains(":3:", "no node declares or sets the attribute 'rol'", "'role'");
    }

    private void holds(String source) throws IOException {
        Exploration runs = Simulation.of(net(source)).explore(RUNS);
        runs.assertPassed();
        assertThat(runs.properties()).isNotEmpty().doesNotContainValue(false);
    }

    private Net net(String source) throws IOException {
        return Net.parse(Files.writeString(folder.resolve("net.klaim"), source));
    }
}
