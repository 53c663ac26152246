package org.klaim.internal.model;

import java.util.random.RandomGenerator;

/** Which of several matching tuples a node may serve. */
public enum MatchOrder {
    /** The node says nothing: a live or simulated run serves the oldest, and the checker tries them all. */
    UNSPECIFIED,
    /** The oldest, on every engine. */
    ORDERED,
    /** Any, on every engine. */
    UNORDERED;

    /** Half of all random distances are less. */
    private static final int MEDIAN_DISTANCE = 16;

    /**
     * Picks a match by its distance from the oldest, in a circle: 0 is the oldest, and -1 the youngest. Any match can
     * come, but a far one so seldom that the walk to it takes logarithmic time on average.
     */
    public static int randomDistance(RandomGenerator random) {
        int distance = (int) (MEDIAN_DISTANCE / (1 - random.nextDouble()) - MEDIAN_DISTANCE);
        return random.nextBoolean() ? distance : -Math.min(distance, Integer.MAX_VALUE - 1) - 1;
    }
}
