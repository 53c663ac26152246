package org.klaim.internal.api;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.node.Node;
import org.klaim.internal.node.process.AgentProcess;

/**
 * Lets a caller whose partner answers within microseconds poll for its tuple, instead of registering and parking.
 *
 * <p>A caller that polls is not waiting yet, so those who do wait are served before it. Polling is tried after a number of
 * waits, and kept up until it fails once. That number doubles with each failure, so it costs a few nanoseconds a wait where
 * it does not help.
 *
 * <p>Threads may share one without locking: a lost update only changes when polling is next tried.
 */
final class AdaptiveSpin {
    private static final long LONGEST_NANOS = 20_000;
    private static final int SPINS_BETWEEN_CLOCK_READINGS = 32;
    private static final int FEWEST_WAITS = 16;
    private static final int MOST_WAITS = 4_096;

    /** So many hand-overs in a row make up for a failure. */
    private static final int SUCCESSES_TO_RESET = 64;

    private int waitsLeft = FEWEST_WAITS;
    private int waitsAfterFailure = FEWEST_WAITS;
    private int successes;

    boolean isOn() {
        return waitsLeft <= 0;
    }

    /** The caller has had to wait in the usual way. */
    void waited(Action action) {
        if (waitsLeft > 0 && waitsForMatch(action)) {
            waitsLeft--;
        }
    }

    /** The result of a local action; null if it must go the usual way. */
    @Nullable
    ActionResult attempt(NodeAccess access, AgentProcess process, Action.Directed action) {
        NodeAccess.Polling polling = access.polling();
        long seen = -1;
        long start = 0;
        for (int spins = 1; polling != null; spins++) {
            Node node = polling.activity() == seen ? null : polling.tryEnter();
            if (node != null) {
                try {
                    ActionResult result = node.attempt(process, action);
                    if (result != null || !waitsForMatch(action)) {
                        countSuccess(seen >= 0);
                        return result;
                    }
                    seen = node.activity();
                } finally {
                    access.leave(true);
                }
            }
            if (spins == SPINS_BETWEEN_CLOCK_READINGS) {
                start = access.now();
            } else if (spins % SPINS_BETWEEN_CLOCK_READINGS == 0 && access.now() - start > LONGEST_NANOS) {
                break;
            }
            Thread.onSpinWait();
        }
        successes = 0;
        waitsLeft = waitsAfterFailure;
        waitsAfterFailure = Math.min(MOST_WAITS, 2 * waitsAfterFailure);
        return null;
    }

    private void countSuccess(boolean hasPolled) {
        if (hasPolled && successes < SUCCESSES_TO_RESET && ++successes == SUCCESSES_TO_RESET) {
            waitsAfterFailure = FEWEST_WAITS;
        }
    }

    private static boolean waitsForMatch(Action action) {
        return action instanceof Action.Query query ? query.verb().waits() : action instanceof Action.Claim;
    }
}
