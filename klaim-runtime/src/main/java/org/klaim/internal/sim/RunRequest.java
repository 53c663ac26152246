package org.klaim.internal.sim;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.NodeObserver;

/**
 * The order for one run.
 *
 * @param mostSteps a limit that holds beside those of the {@link RunLimits}
 * @param keepsDeviations whether the trial's schedule is to spell out what was drawn from the seed
 * @param excerpt what to make a story of; null for none
 * @param observer hears all that the nodes do; null for nobody
 */
public record RunRequest(
        Schedule schedule,
        long mostSteps,
        boolean keepsDeviations,
        @Nullable Excerpt excerpt,
        @Nullable NodeObserver observer) {
    /** The steps that a story tells in full: all before {@code head}, and all from {@code tail} on. */
    public record Excerpt(long head, long tail) {
        boolean covers(long step) {
            return step < head || step >= tail;
        }
    }

    public static RunRequest of(Schedule schedule) {
        return new RunRequest(schedule, Long.MAX_VALUE, false, null, null);
    }

    /** A run once more, for a story of about so many steps at most. */
    public static RunRequest retelling(RunResult trial, int mostSteps) {
        Excerpt excerpt = new Excerpt(mostSteps / 2, trial.steps() - mostSteps / 2);
        return new RunRequest(trial.schedule(), Long.MAX_VALUE, false, excerpt, null);
    }

    public RunRequest observedBy(NodeObserver other) {
        return new RunRequest(schedule, mostSteps, keepsDeviations, excerpt, other);
    }

    RunRequest upTo(long steps) {
        return new RunRequest(schedule, steps, keepsDeviations, excerpt, observer);
    }

    RunRequest keepingDeviations() {
        return new RunRequest(schedule, mostSteps, true, excerpt, observer);
    }

    /**
     * Makes the run. Any number of threads may do so at once.
     *
     * @throws UncontrolledAgentException if a Java agent does what cannot be simulated
     * @throws CancellationException if the thread is interrupted
     */
    public RunResult run(NetSpec net, RunLimits bounds) {
        return new SimulatedRun(net, bounds, this, 1).run();
    }
}
