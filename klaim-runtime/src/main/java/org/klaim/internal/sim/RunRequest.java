package org.klaim.internal.sim;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.NodeObserver;
import org.klaim.internal.sim.schedule.Schedule;
import org.klaim.internal.sim.trace.StoryExcerpt;

/**
 * Asks for one simulated run, and says what to record of it.
 *
 * @param mostSteps a limit that holds beside those of the {@link RunLimits}
 * @param keepsDeviations whether the result's schedule is to spell out what was drawn from the seed
 * @param excerpt what to make a story of; null for none
 * @param observer hears all that the nodes do; null for nobody
 */
public record RunRequest(
        Schedule schedule,
        long mostSteps,
        boolean keepsDeviations,
        @Nullable StoryExcerpt excerpt,
        @Nullable NodeObserver observer) {

    public static RunRequest of(Schedule schedule) {
        return new RunRequest(schedule, Long.MAX_VALUE, false, null, null);
    }

    /** A run once more, for a story of about so many steps at most. */
    public static RunRequest recording(RunResult result, int mostSteps) {
        return recording(result.schedule(), result.steps(), mostSteps);
    }

    /** Likewise, for a schedule that is known to take so many steps. */
    public static RunRequest recording(Schedule schedule, long steps, int mostSteps) {
        StoryExcerpt excerpt = new StoryExcerpt(mostSteps / 2, steps - mostSteps / 2);
        return new RunRequest(schedule, Long.MAX_VALUE, false, excerpt, null);
    }

    public RunRequest observedBy(NodeObserver other) {
        return new RunRequest(schedule, mostSteps, keepsDeviations, excerpt, other);
    }

    public RunRequest upTo(long steps) {
        return new RunRequest(schedule, steps, keepsDeviations, excerpt, observer);
    }

    public RunRequest keepingDeviations() {
        return new RunRequest(schedule, mostSteps, true, excerpt, observer);
    }

    /**
     * Makes the run. Any number of threads may do so at once.
     *
     * @throws UncontrolledAgentException if a Java agent does what cannot be simulated
     * @throws CancellationException if the thread is interrupted
     */
    public RunResult run(NetSpec net, RunLimits limits) {
        return new SimulatedRun(net, limits, this, 1).run();
    }
}
