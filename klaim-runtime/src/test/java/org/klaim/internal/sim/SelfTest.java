package org.klaim.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Turns the simulator on the protocol itself: see {@link SelfTestRun}. The properties {@code selftest.seeds} and {@code
 * selftest.first} choose the seeds, and a single one is logged event by event.
 */
class SelfTest {
    private static final long FIRST = Long.getLong("selftest.first", 1);
    private static final long SEEDS = Long.getLong("selftest.seeds", 2_000);
    private static final int MOST_FAILURES = 20;

    private final Map<Long, String> failures = new ConcurrentSkipListMap<>();
    private final Map<String, Integer> seen = new ConcurrentSkipListMap<>();

    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void generatedNetsKeepEveryPromise() throws InterruptedException, ExecutionException {
        AtomicLong next = new AtomicLong(FIRST);
        Callable<Void> worker = () -> {
            for (long seed = next.getAndIncrement();
                    seed < FIRST + SEEDS && failures.size() < MOST_FAILURES;
                    seed = next.getAndIncrement()) {
                runAndAudit(seed);
            }
            return null;
        };
        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            for (Future<Void> done :
                    threads.invokeAll(Collections.nCopies(Runtime.getRuntime().availableProcessors(), worker))) {
                done.get();
            }
        }

        assertThat(failures.entrySet()).map(failure -> "\nseed " + failure).isEmpty();
        if (SEEDS >= 2_000) {
            assertThat(seen).as("rare events that the runs reached").hasSize(15);
        }
        if (SEEDS > 2_000) {
            System.out.println(SEEDS + " seeds passed, with " + seen);
        }
    }

    private void runAndAudit(long seed) {
        SelfTestRun run = new SelfTestRun(seed, SEEDS == 1 ? System.out::println : null);
        try {
            run.runAndAudit().stream().findFirst().ifPresent(complaint -> failures.put(seed, complaint));
        } catch (RuntimeException e) {
            failures.put(
                    seed,
                    e + " at "
                            + Arrays.asList(e.getStackTrace()).stream().limit(4).toList());
        }
        run.auditor.seen.forEach((rarity, times) -> seen.merge(rarity, times, Integer::sum));
    }
}
