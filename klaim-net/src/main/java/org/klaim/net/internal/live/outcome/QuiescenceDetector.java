package org.klaim.net.internal.live.outcome;

import java.util.concurrent.locks.LockSupport;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.NodeCounters;

/**
 * Watches a running net until it is quiescent.
 *
 * <p>Nodes are looked at one after the other, so one that seemed idle may have been woken by one that had not been
 * looked at yet. Two idle rounds in a row with the same activity rule that out.
 */
public final class QuiescenceDetector {
    private static final long SHORTEST_PAUSE = Nanos.MILLISECOND;
    private static final long LONGEST_PAUSE = 20 * Nanos.MILLISECOND;
    private static final long PROGRESS_INTERVAL = 200 * Nanos.MILLISECOND;

    /** Hears how a run goes, a few times a second. */
    public interface Progress {
        void update(long elapsedNanos, NodeCounters counts);
    }

    private QuiescenceDetector() {}

    /**
     * Waits for the end of a net that has just begun, halts it and judges it. An interrupt ends the run too.
     *
     * @param limit nanoseconds, or {@link Nanos#NEVER}
     */
    public static RunReport finish(RunningNet net, long limit, Progress progress) {
        long start = System.nanoTime();
        RunReport.Ending ending = await(net, start, limit, progress, true);
        return RunReport.of(net, ending, System.nanoTime() - start);
    }

    /** As {@link #finish}, for a net that is open to clients: any of them may wake it, so rest does not end it. */
    public static RunReport serve(RunningNet net, long limit, Progress progress) {
        long start = System.nanoTime();
        RunReport.Ending ending = await(net, start, limit, progress, false);
        return RunReport.of(
                net,
                isQuiescent(net, net.checkIdle()) ? RunReport.Ending.QUIESCENT : ending,
                System.nanoTime() - start);
    }

    private static boolean isQuiescent(RunningNet net, RunningNet.IdleCheck check) {
        return check.idle() && check.equals(net.checkIdle()) && !net.spendBudget();
    }

    private static RunReport.Ending await(
            RunningNet net, long start, long limit, Progress progress, boolean endsByItself) {
        long pause = SHORTEST_PAUSE;
        long reported = 0;
        while (!Thread.interrupted()) {
            RunningNet.IdleCheck check = net.checkIdle();
            if (isQuiescent(net, check) && endsByItself) {
                return RunReport.Ending.QUIESCENT;
            }
            if (check.hasTooManyErrors() && endsByItself) {
                return RunReport.Ending.TOO_MANY_ERRORS;
            }
            long elapsed = System.nanoTime() - start;
            if (elapsed >= limit) {
                return RunReport.Ending.TIME_UP;
            }
            if (elapsed - reported >= PROGRESS_INTERVAL) {
                reported = elapsed;
                progress.update(elapsed, net.counts());
            }
            LockSupport.parkNanos(Math.min(pause, limit - elapsed));
            pause = Math.min(endsByItself ? LONGEST_PAUSE : PROGRESS_INTERVAL, pause + pause / 4);
        }
        return RunReport.Ending.INTERRUPTED;
    }
}
