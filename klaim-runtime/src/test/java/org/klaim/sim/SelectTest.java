package org.klaim.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Branch;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Selection;
import org.klaim.Where;

/** {@code select} and the failure detector, under many schedules. The simulator's own test adds faults. */
class SelectTest {
    @TempDir
    Path folder;

    @Test
    void neverTakesTwoTuplesNotEvenForAMoment() throws IOException {
        explore("""
                node a, b, c
                link all
                tuple ("t")@n for n in nodes()
                run { select { in("t")@a {} in("t")@b {} in("t")@c {} } }@a
                always "at most one is away": len([n for n in nodes() if readall("t")@n != []]) >= 2
                finally "one is taken": len([n for n in nodes() if readall("t")@n != []]) == 2
                """).assertPassed();
    }

    @Test
    void aBranchOutOfReachHoldsUpNoOtherAndEveryReadyBranchIsTakenSometimes() throws IOException {
        Exploration runs = explore("""
                node a, b
                tuple (n)@a for n in [1, 2]
                tuple (3)@b
                run { select { in(3)@b { assert false } in(1) {} in(2) {} } }@a
                sometimes "first": readall(1)@a == []
                sometimes "second": readall(2)@a == []
                """);

        runs.assertPassed();
        assertThat(runs.properties()).containsOnly(Map.entry("first", true), Map.entry("second", true));
    }

    @Test
    void aHeldTupleIsNotTakenAndDoesNotKeepTheSelectBusy() throws IOException {
        Run run = Simulation.of(net("""
                node a
                run { hold("t") lease 10s { select { in("t") { assert false } within 1s { out("late") } } } }@a
                """)).maxSteps(1_000).run(1);

        assertThat(run.failures()).isEmpty();
        assertThat(run.state().readAll("a", "late")).hasSize(1);
    }

    @Test
    void theDetectorErrsOnlyWithinItsBudget() throws IOException {
        String looks = """
                node a, b
                run { for i in range(3) { if not up(b) { out(i) } } }@a
                sometimes "errs": readall(_)@a != []
                always "at most once": len(readall(_)@a) <= 1
                """;

        assertThat(explore(looks).properties()).doesNotContainEntry("errs", true);
        assertThat(explore(looks + "may suspect 1 of b").properties())
                .containsOnly(Map.entry("errs", true), Map.entry("at most once", true));
    }

    @Test
    void javaSelectsAmongTuplesMessagesAndCrashes() {
        Net net = Net.builder()
                .node("a")
                .node("b")
                .node("c")
                .linkAll()
                .run("a", here -> {
                    Branch[] branches = {
                        Branch.in("job", Formal.INT).at("b"), Branch.receive(Where.anyone(), "stop"), Branch.down("c")
                    };
                    List<String> seen = new ArrayList<>();
                    for (int i = 0; i < branches.length; i++) {
                        Selection selection = here.select(branches);
                        seen.add(selection.branch() + " " + selection.tuple());
                    }
                    here.out(
                            seen,
                            here.within(Duration.ofSeconds(1))
                                    .select(branches[0])
                                    .isPresent());
                })
                .run("b", here -> {
                    here.out("job", 7);
                    here.sleep(Duration.ofSeconds(30));
                    here.send(Where.anyone(), "stop");
                })
                .build();

        Simulation.of(net)
                .faults("at 60s crash c")
                .atRest(
                        "all three",
                        state -> !state.readAll("a", List.of("0 (\"job\", 7)", "1 (\"stop\")", "2 ()"), false)
                                .isEmpty())
                .explore(30)
                .assertPassed();
    }

    private Exploration explore(String source) throws IOException {
        return Simulation.of(net(source)).explore(200);
    }

    private Net net(String source) throws IOException {
        return Net.parse(Files.writeString(folder.resolve("net.klaim"), source));
    }
}
