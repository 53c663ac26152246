package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Measures the rate of work that other threads do. */
final class Throughput {
    private static final int SECONDS = 7;

    private Throughput() {}

    /** The median growth of a counter in a second, after the warm-up. */
    static double median(Duration warmUp, LongSupplier counter) throws InterruptedException {
        Thread.sleep(warmUp);
        double[] rates = new double[SECONDS];
        for (int i = 0; i < SECONDS; i++) {
            long count = counter.getAsLong();
            long start = System.nanoTime();
            Thread.sleep(1_000);
            rates[i] = (counter.getAsLong() - count) * 1e9 / (System.nanoTime() - start);
        }
        Arrays.sort(rates);
        return rates[SECONDS / 2];
    }

    /** The rate of threads that each repeat a step of their own. They have ended when it returns. */
    static double ofThreads(Duration warmUp, int count, Supplier<Step> steps) throws InterruptedException {
        LongAdder done = new LongAdder();
        AtomicBoolean running = new AtomicBoolean(true);
        List<Thread> threads = Stream.generate(steps)
                .limit(count)
                .map(step -> Thread.ofPlatform().start(() -> repeat(step, running, done)))
                .toList();
        double rate = median(warmUp, done::sum);
        running.set(false);
        for (Thread thread : threads) {
            thread.join();
        }
        return rate;
    }

    private static void repeat(Step step, AtomicBoolean running, LongAdder done) {
        try {
            while (running.get()) {
                done.add(step.run());
            }
        } catch (IOException | InterruptedException | RuntimeException e) {
            e.printStackTrace();
            Runtime.getRuntime().halt(1);
        }
    }

    /** Does some operations, and gives their number. */
    interface Step {
        int run() throws IOException, InterruptedException;
    }
}
