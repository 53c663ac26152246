package org.klaim.cli.internal.sim;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.klaim.internal.model.Nanos;

/**
 * Does numbered pieces of work on all cores, and hands over their results in order, so that what is made of them does
 * not depend on the number of cores.
 */
final class OrderedParallelMap {
    private static final long NANOS_OF_A_BATCH = 20 * Nanos.MILLISECOND;
    private static final int LARGEST_BATCH = 1_024;

    private record Batch<T>(List<T> results, long nanos) {}

    private OrderedParallelMap() {}

    /** Stops after the first result that {@code isLast}. */
    static <T> void run(long count, LongFunction<T> work, Predicate<T> isLast, Consumer<T> use)
            throws InterruptedException {
        if (count == 1) {
            use.accept(work.apply(0));
            return;
        }
        int cores = Runtime.getRuntime().availableProcessors();
        ExecutorService pool = Executors.newFixedThreadPool(
                cores, Thread.ofPlatform().daemon().name("klaim-sim-", 1).factory());
        try {
            Deque<Future<Batch<T>>> underWay = new ArrayDeque<>();
            long next = 0;
            int size = 1;
            while (next < count || !underWay.isEmpty()) {
                while (next < count && underWay.size() < 4 * cores) {
                    long from = next;
                    long to = Math.min(count, from + size);
                    underWay.add(pool.submit(() -> batch(from, to, work, isLast)));
                    next = to;
                }
                Batch<T> batch = underWay.remove().get();
                batch.results().forEach(use);
                if (isLast.test(batch.results().getLast())) {
                    return;
                }
                size = Math.clamp(NANOS_OF_A_BATCH * batch.results().size() / (batch.nanos() + 1), 1, LARGEST_BATCH);
            }
        } catch (ExecutionException e) {
            throw new CompletionException(e.getCause());
        } finally {
            pool.shutdownNow();
        }
    }

    private static <T> Batch<T> batch(long from, long to, LongFunction<T> work, Predicate<T> isLast) {
        long start = System.nanoTime();
        List<T> results = new ArrayList<>();
        for (long piece = from; piece < to && !Thread.currentThread().isInterrupted(); piece++) {
            results.add(work.apply(piece));
            if (isLast.test(results.getLast())) {
                break;
            }
        }
        return new Batch<>(results, System.nanoTime() - start);
    }
}
