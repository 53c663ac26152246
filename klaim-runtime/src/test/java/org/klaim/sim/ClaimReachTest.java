package org.klaim.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Claim;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Tuple;

/** A worker that has a claim of one second, and loses reach of its node. */
class ClaimReachTest {
    @ParameterizedTest
    @CsvSource({
        "renew, cut queue -- worker",
        "commit, cut queue -- worker",
        "renew, crash queue",
        "commit, crash queue",
        "renew, pause queue",
        "renew, partition [queue]",
        "commit, partition [queue]"
    })
    void itHearsOfTheLapseSoonAfterTheLeaseEnds(String call, String fault) {
        Run run = Simulation.of(net(call, 200)).faults("at 100ms " + fault).run(1);

        assertThat(run.failures()).isEmpty();
        assertThat(run.state().readAll("worker", "lapsed", Formal.INT))
                .singleElement()
                .satisfies(lapse -> assertThat(lapse.getLong(1)).isBetween(1_000L, 2_100L));
        assertThat(run.state().readAll("queue", "result")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"renew", "commit"})
    void itSucceedsIfReachComesBackInTime(String call) {
        Run run = Simulation.of(net(call, 200))
                .faults("at 100ms cut queue -- worker", "at 900ms mend queue -- worker")
                .run(1);

        assertThat(run.state().readAll("worker", "succeeded")).hasSize(1);
    }

    @Test
    void aCommitNeverBothThrowsAndTakesEffect() {
        for (int cutAt = 2_390; cutAt < 2_900; cutAt += 100) {
            Simulation slow = Simulation.of(net("commit", 0))
                    .faults("at 0ms slow queue -> worker by 2400ms", "at " + cutAt + "ms cut queue -- worker");
            State state = slow.run(1).state();

            assertThat(state.readAll("queue", "result")).hasSameSizeAs(state.readAll("worker", "succeeded"));
        }
        Run late = Simulation.of(net("commit", 200))
                .faults("at 100ms slow queue -> worker by 60s")
                .run(1);

        assertThat(late.state().readAll("queue", "result")).hasSize(1);
        assertThat(late.state().readAll("worker", "succeeded")).hasSize(1);
    }

    private static Net net(String call, long workMillis) {
        return Net.builder()
                .node("queue")
                .node("worker")
                .link("queue", "worker")
                .tuple("queue", "job")
                .run("worker", here -> {
                    Claim job = here.at("queue").claim(Duration.ofSeconds(1), "job");
                    here.sleep(Duration.ofMillis(workMillis));
                    try {
                        if (call.equals("renew")) {
                            job.renew();
                        } else {
                            job.commit(Tuple.of("result"));
                        }
                        here.out("succeeded");
                    } catch (Claim.LapsedException e) {
                        here.out("lapsed", here.now().toMillis());
                    }
                })
                .build();
    }
}
