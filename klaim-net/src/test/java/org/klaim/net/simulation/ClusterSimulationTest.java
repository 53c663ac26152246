package org.klaim.net.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The cluster layer under seeded faults. {@code -Dseeds=100000} makes the round longer, {@code -Dseed=N} moves its start, and
 * a failure tells its seed and its story.
 */
class ClusterSimulationTest {
    private static final long FIRST = Long.getLong("seed", 1);
    private static final int SEEDS = Integer.getInteger("seeds", 120);

    @Test
    @Timeout(value = 6, unit = TimeUnit.HOURS)
    void everyTupleIsAccountedForAndTheNetServesAgain() {
        long answers = 0;

        int beyondPromise = 0;
        for (long seed = FIRST; seed < FIRST + SEEDS; seed++) {
            ClusterSimulation.Result result = new ClusterSimulation(seed, PlantedBug.NONE).run();
            long failing = seed;
            assertThat(result.violation())
                    .as(() -> String.join("\n", result.trace()) + "\nseed " + failing)
                    .isNull();
            answers += result.answers();

            beyondPromise += result.wasBeyondPromise() ? 1 : 0;
        }
        System.out.printf(
                Locale.ROOT,
                "%,d seeds,  %,d answers; %,d runs went beyond what is promised%n",
                SEEDS,
                answers,
                beyondPromise);
    }

    @Test
    void aSeedRepeatsExactly() {
        for (long seed = 1; seed <= 10; seed++) {
            assertThat(new ClusterSimulation(seed, PlantedBug.NONE).run())
                    .isEqualTo(new ClusterSimulation(seed, PlantedBug.NONE).run());
        }
    }

    @ParameterizedTest
    @EnumSource(names = "NONE", mode = EnumSource.Mode.EXCLUDE)
    void theCheckerFindsAPlantedBug(PlantedBug bug) {
        assertThat(LongStream.rangeClosed(1, 500)
                        .mapToObj(seed -> new ClusterSimulation(seed, bug).run().violation())
                        .filter(violation -> violation != null && violation.startsWith("tuple "))
                        .findFirst())
                .isPresent();
    }
}
