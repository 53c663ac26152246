package org.klaim.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.klaim.Formal;
import org.klaim.Hold;
import org.klaim.Net;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.junit.SimulationTest;

class HoldsTest {
    private static final Template LOCK = Template.of("lock", Formal.ANY);
    private static final Duration LEASE = Duration.ofMillis(300);

    @SimulationTest(
            runs = 60,
            faults = {"may cut 2", "may kill 1", "may crash 1"})
    void nobodyGetsALockWhileAnotherBelievesInIt(Simulator simulator) {
        List<Hold> all = new ArrayList<>();
        Net.Builder net = Net.builder().replicatedNode("locks").linkAll();
        for (String name : List.of("a", "b", "c")) {
            net.node(name).run(name, here -> {
                try (Hold hold = here.at("locks").holdWhenAbsent(LOCK, LEASE, "lock", here.self())) {
                    assertThat(all).noneMatch(Hold::isHeld).allMatch(earlier -> earlier.fence() < hold.fence());
                    all.add(hold);
                    here.sleep(Duration.ofSeconds(1));
                }
            });
        }

        assertThat(simulator.run(net.build()).state().readAll("locks", LOCK)).isEmpty();
    }

    @Test
    void aHolderThatIsCutOffKnowsBeforeItsSuccessor() {
        Run run = Simulation.of(contest()).faults("at 1s cut a -- locks").run(1);

        assertThat(time(run, "a", "lost")).isBetween(1_000L, time(run, "b", "won") - 1);
        assertThat(time(run, "b", "won")).isLessThanOrEqualTo(1_310);
    }

    @Test
    void aPlainNodeThatLostItsHoldsLetsTheirLeasesRunOut() {
        Run run = Simulation.of(contest())
                .faults("at 1s wipe locks", "at 1s cut a -- locks")
                .run(1);

        assertThat(time(run, "a", "lost")).isLessThan(time(run, "b", "won"));
    }

    @Test
    void aKilledHoldersTupleGoesWithinItsLease() {
        Run run = Simulation.of(contest()).faults("at 1s kill a").run(1);

        assertThat(time(run, "b", "won")).isBetween(1_100L, 1_310L);
    }

    @Test
    void aHeldTupleCanBeReadButNotTakenAndGoesWithItsAgent() {
        Net net = Net.builder()
                .node("a")
                .run("a", here -> {
                    Hold hold = here.hold(LEASE, "lock", 1);
                    here.sleep(Duration.ofSeconds(5));
                    here.out("lock", 2);
                    assertThat(here.holdIfAbsent(LOCK, LEASE, "lock", 3)).isEmpty();
                    assertThat(here.read(LOCK)).isEqualTo(hold.tuple());
                    assertThat(here.inAll(LOCK)).containsExactly(Tuple.of("lock", 2));
                    assertThat(here.inp(LOCK)).isEmpty();
                    assertThat(here.within(LEASE).claim(LEASE, LOCK)).isEmpty();
                    assertThat(here.within(LEASE).holdWhenAbsent(LOCK, LEASE, "lock", 4))
                            .isEmpty();
                    assertThat(hold.isHeld()).isTrue();
                })
                .build();

        Run run = Simulation.of(net).run(1);

        assertThat(run.failures()).isEmpty();
        assertThat(run.complete()).isTrue();
        assertThat(run.state().readAll("a", LOCK)).isEmpty();
    }

    private static Net contest() {
        return Net.builder()
                .node("locks")
                .node("a")
                .node("b")
                .linkAll()
                .run("a", here -> {
                    here.at("locks")
                            .holdWhenAbsent(LOCK, LEASE, "lock", "a")
                            .lost()
                            .get();
                    here.out("lost", here.now().toMillis());
                })
                .run("b", here -> {
                    here.sleep(Duration.ofMillis(50));
                    try (Hold hold = here.at("locks").holdWhenAbsent(LOCK, LEASE, "lock", "b")) {
                        assertThat(hold.isHeld()).isTrue();
                        here.out("won", here.now().toMillis());
                    }
                })
                .build();
    }

    private static long time(Run run, String node, String what) {
        assertThat(run.failures()).isEmpty();
        return run.state().readAll(node, what, Formal.INT).getFirst().getLong(1);
    }
}
