package org.klaim.cli.internal.sim;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.sim.RunRequest;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.explore.Shrinker;
import org.klaim.internal.story.Story;

/** The one run that is shown, saved and drawn. If it fails, it is shrunk first. */
final class ReportedRun {
    final RunPlan plan;
    final RunPlan.Point point;

    private final long run;
    private final boolean failed;
    private @Nullable RunResult original;
    private @Nullable RunResult shrunk;

    /** @param known the run, if it is at hand as the plan's bounds end it */
    ReportedRun(RunPlan plan, long run, boolean failed, @Nullable RunResult known) {
        this.plan = plan;
        this.run = run;
        this.failed = failed;
        point = plan.point(run);
        original = known;
        if (failed && plan.replayed() == null) {
            shrunk = Shrinker.shrink(this::make, original());
        }
    }

    boolean failed() {
        return failed;
    }

    /** The run as its seed gives it. */
    RunResult original() {
        if (original == null) {
            original = make(RunRequest.of(plan.schedule(run)));
        }
        return original;
    }

    RunResult result() {
        return shrunk == null ? original() : shrunk;
    }

    /** Makes a run again, for a story of about so many steps at most. */
    Story story(RunResult result, int mostSteps) {
        return requireNonNull(make(RunRequest.recording(result, mostSteps)).story());
    }

    private RunResult make(RunRequest request) {
        return request.run(point.net(), plan.limits());
    }
}
