package org.klaim.internal.sim;

import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;

/**
 * Where a run stops if the net does not come to rest.
 *
 * @param nanos of virtual time, or {@link Nanos#NEVER}
 * @param steps or 0 for as many as suit the net
 * @param pastFailure whether the run goes on after something has failed
 */
public record RunLimits(long nanos, long steps, boolean pastFailure) {
    public static final RunLimits DEFAULT = new RunLimits(Nanos.NEVER, 0, false);

    private static final long STEPS_OF_ANY_NET = 10_000_000;
    private static final long STEPS_OF_A_PAIR = 100;
    private static final long MOST_STEPS = 100_000_000;

    /** By default a large net gets more, enough for each node to tell every other something. */
    public long steps(NetSpec net) {
        long nodes = net.nodes().size();
        return steps > 0 ? steps : Math.min(MOST_STEPS, STEPS_OF_ANY_NET + STEPS_OF_A_PAIR * nodes * nodes);
    }

    /** The steps to allow a variant of a run that took so many. A small change can keep a net from coming to rest. */
    public static long toRepeat(long steps) {
        return 4 * steps + 10_000;
    }
}
