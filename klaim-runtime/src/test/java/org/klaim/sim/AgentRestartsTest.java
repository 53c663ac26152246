package org.klaim.sim;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.klaim.Agent;
import org.klaim.Claim;
import org.klaim.Context;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Tuple;

/** Agents that are declared to start again when they throw. */
class AgentRestartsTest {
    @Test
    void theWaitDoublesUpToAMinute() {
        Run run = simulation(here -> {
                    if (noteStart(here) < 13) {
                        throw new IOException("no database");
                    }
                })
                .run(1);

        assertThat(run.failures()).isEmpty();
        assertThat(starts(run)).containsExactly(0L, 1L, 3L, 7L, 15L, 31L, 63L, 127L, 255L, 511L, 1023L, 1623L, 2223L);
        assertThat(run.story()).contains("no database", "restarts in 100ms");
    }

    @Test
    void aLongRunResetsTheWait() {
        Run run = simulation(here -> {
                    int start = noteStart(here);
                    here.sleep(ofSeconds(start == 3 ? 10 : 0));
                    if (start < 4) {
                        throw new IOException("no database");
                    }
                })
                .run(1);

        assertThat(starts(run)).containsExactly(0L, 1L, 3L, 104L);
    }

    @Test
    void aFailedAssertionStillFailsTheRun() {
        Run run = simulation(here -> assertThat(noteStart(here)).isZero()).run(1);

        assertThat(run.failures()).hasSize(1);
        assertThat(starts(run)).hasSize(1);
    }

    @Test
    void aKillEndsItForGood() {
        Run run = simulation(here -> {
                    noteStart(here);
                    throw new IOException("no database");
                })
                .faults("at 200ms kill a")
                .run(1);

        assertThat(starts(run)).containsExactly(0L, 1L);
    }

    @Test
    @SuppressWarnings("FutureReturnValueIgnored") // The take is left open on purpose.
    void theOpenCallsOfAFailedRunTakeNothing() {
        Run run = simulation(here -> {
                    if (noteStart(here) == 1) {
                        here.async().in("job");
                        throw new IOException("no database");
                    }
                    here.out("job");
                })
                .run(1);

        assertThat(run.state().readAll("a", "job")).hasSize(1);
    }

    @Test
    void aJobThatAlwaysThrowsStopsNoOther() {
        Net.Builder net = Net.builder().node("a").attempts("a", 3);
        List.of(0, 1, 2, 4).forEach(n -> net.tuple("a", "job", n));
        net.runWithRestarts("a", here -> {
            while (true) {
                try (Claim job = here.claim(ofMinutes(1), "job", Formal.INT)) {
                    job.commit(Tuple.of("done", 4 / job.tuple().getLong(1)));
                }
            }
        });

        State state = Simulation.of(net.build()).run(1).state();

        assertThat(state.readAll("a", "done", Formal.INT)).hasSize(3);
        assertThat(state.readAll("a", "dead letter", List.of("job", 0), 3, Formal.STRING))
                .hasSize(1);
    }

    /** Puts the time in tenths of a second, and says which start this is. */
    private static int noteStart(Context here) throws InterruptedException {
        here.out("start", here.now().toMillis() / 100);
        return here.readAll("start", Formal.INT).size();
    }

    private static List<Long> starts(Run run) {
        return run.state().readAll("a", "start", Formal.INT).stream()
                .map(start -> start.getLong(1))
                .toList();
    }

    private static Simulation simulation(Agent agent) {
        return Simulation.of(Net.builder().node("a").runWithRestarts("a", agent).build());
    }
}
