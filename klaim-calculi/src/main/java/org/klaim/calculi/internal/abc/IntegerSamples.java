package org.klaim.calculi.internal.abc;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.stream.LongStream;

/** Picks integers near or between some constants, without passing the ends of 64 bits. */
final class IntegerSamples {
    private IntegerSamples() {}

    /** The integers within a distance of one. */
    static long[] around(long centre, int distance) {
        return LongStream.rangeClosed(
                        Math.max(centre, Long.MIN_VALUE + distance) - distance,
                        Math.min(centre, Long.MAX_VALUE - distance) + distance)
                .toArray();
    }

    /** From each run below, between and above the bounds, the first so many integers that are not taken. */
    static List<Long> unused(NavigableSet<Long> bounds, Set<Object> taken, int count) {
        List<Long> found = new ArrayList<>();
        long lowest = bounds.isEmpty() ? 0 : bounds.first();
        if (!bounds.isEmpty()) {
            LongStream.iterate(lowest - 1, value -> value < lowest, value -> value - 1)
                    .filter(value -> !taken.contains(value))
                    .limit(count)
                    .forEach(found::add);
        }
        for (long bound : bounds.isEmpty() ? Set.of(-1L) : bounds) {
            LongStream.iterate(bound + 1, value -> value > bound && !bounds.contains(value), value -> value + 1)
                    .filter(value -> !taken.contains(value))
                    .limit(count)
                    .forEach(found::add);
        }
        return found;
    }
}
