package org.klaim.benchmarks.internal.trial;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Keeps a number of operations in flight, each started when an earlier one completes, and counts them. */
final class LoadGenerator {
    /** Up to three JVMs compile on the same cores, and take that long to finish. */
    private static final Duration WARM_UP = Duration.ofSeconds(40);

    private final LongFunction<CompletionStage<?>> operation;
    private final AtomicLong started = new AtomicLong();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    private LoadGenerator(LongFunction<CompletionStage<?>> operation) {
        this.operation = operation;
    }

    /** Prints the median number of operations in a second, and ends the JVM. */
    static void measure(int inFlight, LongFunction<CompletionStage<?>> operation) throws InterruptedException {
        LoadGenerator load = new LoadGenerator(operation);
        load.run(inFlight, load.started::get);
    }

    /** As {@link #measure(int, LongFunction)}, where something else counts the effects of the operations. */
    static void measure(int inFlight, LongFunction<CompletionStage<?>> operation, LongSupplier count)
            throws InterruptedException {
        new LoadGenerator(operation).run(inFlight, count);
    }

    private void run(int inFlight, LongSupplier count) throws InterruptedException {
        for (int i = 0; i < inFlight; i++) {
            next();
        }
        double rate = Throughput.median(WARM_UP, count);
        Throwable failed = failure.get();
        if (failed != null) {
            failed.printStackTrace();
            Runtime.getRuntime().halt(1);
        }
        System.out.println(rate);
        Runtime.getRuntime().halt(0);
    }

    private void next() {
        operation.apply(started.getAndIncrement()).whenComplete((result, error) -> {
            if (error == null) {
                next();
            } else {
                failure.set(error);
            }
        });
    }
}
