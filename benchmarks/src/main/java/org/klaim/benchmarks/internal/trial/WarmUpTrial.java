package org.klaim.benchmarks.internal.trial;

import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.net.Host;

/** Runs {@code out} and {@code in} in a new JVM, and prints the nanoseconds of a pair in each of its first seconds. */
public final class WarmUpTrial {
    private static final int BATCH = 1_000;

    private WarmUpTrial() {}

    public static void main(String[] arguments) throws InterruptedException {
        StringBuilder times = new StringBuilder();
        try (Host host = Host.start(Net.builder().node("a").build())) {
            Space space = host.space("a");
            for (int second = Integer.parseInt(arguments[0]); second > 0; second--) {
                times.append(nanosOverOneSecond(space)).append(' ');
            }
        }
        System.out.println(times.toString().strip());
    }

    private static long nanosOverOneSecond(Space space) throws InterruptedException {
        long start = System.nanoTime();
        long pairs = 0;
        for (; System.nanoTime() - start < 1e9; pairs += BATCH) {
            batch(space);
        }
        return (System.nanoTime() - start) / pairs;
    }

    private static void batch(Space space) throws InterruptedException {
        for (long i = BATCH; i < 2 * BATCH; i++) {
            space.out("job", i, "payload");
            if (space.in("job", Formal.INT, Formal.STRING).getLong(1) != i) {
                throw new IllegalStateException("another tuple came out");
            }
        }
    }
}
