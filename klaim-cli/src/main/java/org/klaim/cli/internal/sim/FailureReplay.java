package org.klaim.cli.internal.sim;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.Counterexample;
import org.klaim.check.internal.trace.StoryFollower;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.sim.RunLimits;
import org.klaim.internal.sim.RunRequest;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.story.StepEquivalence;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDivergence;
import org.klaim.internal.story.saved.LoadSettings;
import org.klaim.internal.story.saved.SavedFailure;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * Finds the run of a net that a saved failure stands for.
 *
 * <p>The saved choices of the engine are tried first, since they give the very same run. They may mean something else
 * once the net or Klaim has changed, so that run is held to the saved story. If it differs, the story is followed step
 * by step under the checker's rules.
 */
record FailureReplay(SavedFailure saved, Path file, NetSpec net, LoadSettings settings) {
    /** How a saved failure comes back. */
    sealed interface Outcome {
        /** The simulator repeats it by this plan. */
        record Simulated(RunPlan plan) implements Outcome {}

        /** A run that takes the saved steps, up to the departure if there is one. */
        record Followed(Story story, @Nullable StoryDivergence departure) implements Outcome {}
    }

    /** @throws InputException if the file has no story, and is for another net or version */
    Outcome replay() {
        Story story = saved.story();
        if (story == null) {
            if (!saved.differences(net).isEmpty()) {
                throw otherNet();
            }
            return saved.engine().equals(Counterexample.ENGINE)
                    ? new Outcome.Followed(Counterexample.replay(net, saved, file), null)
                    : new Outcome.Simulated(SavedSchedule.plan(saved, file, net, settings));
        }
        Outcome byChoices = byChoices(story);
        if (byChoices instanceof Outcome.Followed(Story unused, StoryDivergence first) && first != null) {
            return furthest(story, first, byChoices);
        }
        return byChoices != null ? byChoices : bySteps(story);
    }

    /** Whether the command line has replaced a saved param or fault. Such a run never counts as the saved one. */
    boolean isOverridden() {
        boolean paramsStay = saved.settings()
                .params()
                .entrySet()
                .containsAll(settings.params().entrySet());
        return !saved.differences(net).isEmpty()
                && !(paramsStay && settings.faults().equals(saved.settings().faults()));
    }

    InputException otherNet() {
        return new InputException(
                SourcePosition.of(file.toString()),
                "this failure was saved for another net: " + saved.differences(net));
    }

    /** Null if the saved choices do not fit this net or this version. */
    private @Nullable Outcome byChoices(Story story) {
        try {
            if (saved.engine().equals(Counterexample.ENGINE)) {
                Story run = Counterexample.replay(net, saved, file);
                return StepEquivalence.compare(story, run) == null ? new Outcome.Followed(run, null) : null;
            }
            RunPlan plan = SavedSchedule.plan(saved, file, net, settings);
            long steps = SavedSchedule.steps(saved, file);
            RunResult result = RunRequest.recording(plan.schedule(0), steps, SavedSchedule.MOST_STEPS_SAVED)
                    .upTo(RunLimits.toRepeat(steps))
                    .run(plan.point(0).net(), plan.limits());
            Story run = requireNonNull(result.story());
            StoryDivergence departure = StepEquivalence.compare(story, run);
            return (departure == null && !result.passed() && !isOverridden())
                    ? new Outcome.Simulated(plan)
                    : new Outcome.Followed(run, departure);
        } catch (InputException misfit) {
            return null;
        }
    }

    private Outcome furthest(Story story, StoryDivergence departure, Outcome byChoices) {
        try {
            Outcome.Followed bySteps = bySteps(story);
            return (bySteps.departure() == null || bySteps.departure().step() >= departure.step())
                    ? bySteps
                    : byChoices;
        } catch (InputException beyondTheChecker) {
            return byChoices;
        }
    }

    private Outcome.Followed bySteps(Story story) {
        StoryFollower.Result result = StoryFollower.follow(net, story);
        return new Outcome.Followed(result.story(), result.departure());
    }
}
