package org.klaim.internal.sim.schedule;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.klaim.internal.model.Nanos;

/**
 * Holds processes back by random priorities, as probabilistic concurrency testing (PCT) does. That finds the bugs that
 * need one process to stand still while others run a long way, which independent delays seldom bring about.
 *
 * <p>A strict order would stop the clock, so a priority is a moment in a window of 40 ms, before which the process may
 * not move. The processes thus run one after the other, each as far as it can, and one whose moment has passed goes on
 * as soon as it is woken. At a change point a process draws a later moment. A long run has a new window now and then.
 */
final class ProcessPriorities {
    private static final long WINDOW = 40 * Nanos.MILLISECOND;
    private static final long WINDOW_INTERVAL = 8 * WINDOW;

    /** The rest of the window is for those that have passed a change point, which have the lowest priorities. */
    private static final long FIRST_MOMENTS = WINDOW * 2 / 3;

    private static final double[] URGENT_SHARES = {0, 0.5, 0.5};
    private static final double[] CHANGE_RATES = {0.03, 0.1, 0.15, 0.2};

    private final SplittableRandom random;

    /** The share of processes that start a window without any hold. */
    private final double urgentShare;

    /** The chance that a step is a change point. */
    private final double changeRate;

    private final Map<Object, Long> moments = new HashMap<>();
    private long windowStart = -WINDOW_INTERVAL;

    ProcessPriorities(SplittableRandom random) {
        this.random = random;
        urgentShare = URGENT_SHARES[random.nextInt(URGENT_SHARES.length)];
        changeRate = CHANGE_RATES[random.nextInt(CHANGE_RATES.length)];
    }

    /** For how many nanoseconds a process waits before its next step. */
    long hold(Object process, long now) {
        if (now - WINDOW_INTERVAL >= windowStart) {
            windowStart = now;
            moments.clear();
        }
        long elapsed = now - windowStart;
        if (elapsed >= WINDOW) {
            return 0;
        }
        Long moment = moments.get(process);
        if (moment == null) {
            moment = random.nextDouble() < urgentShare ? 0 : random.nextLong(FIRST_MOMENTS);
            moments.put(process, moment);
        } else if (random.nextDouble() < changeRate) {
            moment = random.nextLong(elapsed, WINDOW);
            moments.put(process, moment);
        }
        return Math.max(0, moment - elapsed);
    }
}
