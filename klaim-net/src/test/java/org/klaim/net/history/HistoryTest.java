package org.klaim.net.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * JVMs act on a replicated node through faults that overlap, and then every tuple is accounted for. {@code -Dfaults=300}
 * asks for the long round.
 */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 3, unit = TimeUnit.HOURS)
class HistoryTest {
    private static final int KINDS_OF_CLUSTER = 4;

    private final Random random = new Random(Long.getLong("seed", 1));

    @TempDir
    Path data;

    @Test
    void threeHostsInMemorySurviveASplitWithinASplitAndTheDeathOfTwo() throws Exception {
        try (HistoryRun run = new HistoryRun(3, null)) {
            run.mend();
            run.cut(List.of(2), List.of(0, 1), true);
            run.awaitWork(List.of(0, 1));
            run.cut(List.of(0), List.of(1), true);
            run.awaitNoneReady();
            long before = run.acknowledged();
            run.last(Client.FAILURE_TIMEOUT);
            assertThat(run.acknowledged())
                    .as("what three minorities acknowledged")
                    .isEqualTo(before);
            run.mend();

            run.kill(List.of(run.owner(), (run.owner() + 1) % 3));
            run.mend();
            System.out.println(run.check());
        }
    }

    @Test
    void threeHostsOnDiskSurviveTheDeathOfAllAmidOtherFaults() throws Exception {
        try (HistoryRun run = new HistoryRun(3, data)) {
            run.mend();
            int owner = run.owner();
            run.freeze(owner);
            run.awaitWork(List.of((owner + 1) % 3, (owner + 2) % 3));
            run.cut(List.of((owner + 1) % 3), List.of((owner + 2) % 3), false);
            run.kill(List.of(0, 1, 2));
            run.mend();
            System.out.println(run.check());
        }
    }

    @ParameterizedTest
    @CsvSource({"3, false", "3, true", "5, false", "5, true"})
    @EnabledIfSystemProperty(named = "faults", matches = "\\d+", disabledReason = "the long round takes -Dfaults=N")
    void noTupleIsLostOrDoubledByRandomFaults(int hosts, boolean isDurable) throws Exception {
        try (HistoryRun run = new HistoryRun(hosts, isDurable ? data : null)) {
            run.mend();
            while (run.faults() < Integer.getInteger("faults") / KINDS_OF_CLUSTER) {
                overlapFaults(run);
                run.mend();
            }
            System.out.println(run.check());
        }
    }

    /** Without data, one host may die among other faults, or all but one if nothing else happens. With data, any may. */
    private void overlapFaults(HistoryRun run) throws InterruptedException {
        if (!run.isDurable && random.nextInt(5) == 0) {
            run.kill(someHosts(run).subList(0, random.nextInt(2, run.size)));
            return;
        }
        boolean mayKill = true;
        for (int left = random.nextInt(2, 6); left > 0; left--) {
            List<Integer> hosts = someHosts(run);
            int side = random.nextInt(1, run.size);
            switch (random.nextInt(mayKill ? 6 : 4)) {
                case 0 -> run.freeze(hosts.getFirst());
                case 1 -> run.cut(hosts.subList(0, side), hosts.subList(side, run.size), true);
                case 2 -> run.cut(hosts.subList(0, side), hosts.subList(side, run.size), false);
                case 3 -> run.cut(hosts.subList(0, 1), hosts.subList(1, 2), true);
                default -> {
                    run.kill(hosts.subList(
                            0, run.isDurable ? List.of(1, side, run.size).get(random.nextInt(3)) : 1));
                    mayKill = run.isDurable;
                }
            }
            // The next comes before this one is noticed, or about then, or after.
            run.last(Duration.ofMillis(random.nextLong(Client.FAILURE_TIMEOUT.toMillis() * 8 / 5)));
        }
    }

    /** All hosts in a random order, half of the time with the node's own first. */
    private List<Integer> someHosts(HistoryRun run) {
        List<Integer> hosts =
                new ArrayList<>(IntStream.range(0, run.size).boxed().toList());
        Collections.shuffle(hosts, random);
        if (random.nextBoolean()) {
            Collections.swap(hosts, 0, hosts.indexOf(run.owner()));
        }
        return hosts;
    }
}
