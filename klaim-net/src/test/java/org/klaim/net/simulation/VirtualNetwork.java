package org.klaim.net.simulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.klaim.internal.model.Nanos;

/** Virtual time, and a network between numbered addresses whose every direction can be cut. */
final class VirtualNetwork {
    /** What a cut does to what is sent across it. */
    enum Cut {
        DROPS,
        /** As TCP does, it delivers everything once the cut is mended. */
        DELAYS,
        REFUSES
    }

    private record Event(long time, long order, Runnable task) {}

    private final Queue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::order));
    private final RandomGenerator random;
    private final Cut[][] cuts;
    private final long[][] lastArrival;
    private final List<Runnable> delayed = new ArrayList<>();
    private final long latency;
    private final double mishapRate;
    private long now;
    private long scheduled;

    VirtualNetwork(int size, RandomGenerator random) {
        this.random = random;
        cuts = new Cut[size][size];
        lastArrival = new long[size][size];
        latency = Nanos.MILLISECOND * (random.nextBoolean() ? 2 : 40);
        mishapRate = random.nextBoolean() ? 0 : 0.01;
    }

    long now() {
        return now;
    }

    void after(long nanos, Runnable task) {
        events.add(new Event(now + nanos, scheduled++, task));
    }

    /** Runs events until the condition holds, which is looked at ten times a second, or the time is up. */
    boolean runUntil(BooleanSupplier condition, long limit) {
        for (long end = now + limit; !condition.getAsBoolean(); ) {
            if (now >= end) {
                return false;
            }
            long next = now + 100 * Nanos.MILLISECOND;
            while (!events.isEmpty() && events.element().time() <= next) {
                Event event = events.remove();
                now = event.time();
                event.task().run();
            }
            now = next;
        }
        return true;
    }

    /** Messages keep their order, but for a few that are lost, repeated or late. */
    void send(int from, int to, Runnable arrival) {
        if (cuts[from][to] == Cut.DELAYS) {
            delayed.add(() -> send(from, to, arrival));
        } else if (cuts[from][to] == null) {
            if (random.nextDouble() < mishapRate) {
                after(random.nextLong(300 * Nanos.MILLISECOND), arrival);
            }
            if (random.nextDouble() >= 2 * mishapRate) {
                lastArrival[from][to] = Math.max(lastArrival[from][to], now + random.nextLong(latency));
                after(lastArrival[from][to] - now, arrival);
            }
        }
    }

    boolean refuses(int from, int to) {
        return cuts[from][to] == Cut.REFUSES;
    }

    /** Cuts one direction, or mends it if there is no cut. */
    void set(int from, int to, Cut cut) {
        cuts[from][to] = cut;
    }

    /** Sends on what cuts that are gone have held back. */
    void release() {
        List<Runnable> waiting = List.copyOf(delayed);
        delayed.clear();
        waiting.forEach(Runnable::run);
    }
}
