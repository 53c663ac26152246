package org.klaim.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.klaim.Net;
import org.klaim.check.Checker;
import org.klaim.sim.Simulation;

/** The job service of services/jobs.klaim. */
class CheckedJobServiceTest {
    @Test
    void theCheckerPassesItAndFailsItsBug() throws InterruptedException {
        Checker.of(net(false)).check().assertPassed();

        assertThat(Checker.of(net(true)).check().verdict("no job ends twice")).contains(false);
    }

    @Test
    void itPassesInTheSimulator() {
        Simulation simulation = Simulation.of(net(false));

        assertThat(LongStream.rangeClosed(1, 100).mapToObj(simulation::run))
                .allMatch(run -> run.passed() && run.complete());
    }

    private static Net net(boolean bug) {
        return Net.parse(Path.of("services", "jobs.klaim"), Map.of("jobs", 2, "bug", bug));
    }
}
