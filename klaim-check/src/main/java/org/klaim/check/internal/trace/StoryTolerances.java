package org.klaim.check.internal.trace;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.internal.model.Action;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.StepEquivalence;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryStep;
import org.klaim.internal.value.Loc;

/**
 * Where the moves of the checker may differ from the steps of a simulated story, though both are of the same run. The
 * simulator tells of a timeout when the caller learns of it, which may be after the action took effect, while the checker
 * lets the timeout come first.
 */
final class StoryTolerances {
    private final Story saved;
    private final NetConstants constants;
    private final List<StoryStep> timeouts;

    StoryTolerances(Story saved, NetConstants constants) {
        this.saved = saved;
        this.constants = constants;
        timeouts = saved.steps().stream()
                .filter(step -> step.kind() == StoryStep.Kind.TIMEOUT)
                .toList();
    }

    /** Whether a step may have no move of its own at this point. */
    boolean maySkip(StoryStep step) {
        return isForNobody(step) || mayBeUnseen(step) || isKill(step);
    }

    /** Whether a move may have come before the wanted step, though the story tells of it afterwards. */
    boolean mayBeToldLater(Move move, StoryStep step, StoryStep wanted) {
        if (move instanceof Move.Timeout) {
            return StepEquivalence.areOfSameAction(wanted, step)
                    || (saved.timed() && wanted.kind() == StoryStep.Kind.FAULT);
        }
        // The simulator tells of an action on attributes when it is answered, which a replicated node does late.
        return saved.timed()
                && move instanceof Move.Complete complete
                && complete.action() instanceof Action.Guarded
                && constants.isReplicated(requireNonNull(step.at()));
    }

    /** The simulator tells of a kill at once, though a victim whose action is under way dies after it, or ends first. */
    boolean killsLate(Move move, int stepsTaken) {
        return move instanceof Move.InjectFault injection
                && saved.timed()
                && saved.steps().subList(0, stepsTaken).stream()
                        .anyMatch(step -> isKill(step)
                                && step.text().equals(injection.fault().toString()));
    }

    private boolean isKill(StoryStep step) {
        return saved.timed()
                && step.kind() == StoryStep.Kind.FAULT
                && step.text().startsWith("kill ");
    }

    /** Whether a step changed nothing, and may be of a caller that had given up. The checker has no move for that. */
    private boolean isForNobody(StoryStep step) {
        return step.changes().stream().allMatch(StateChange.Attributed.class::isInstance)
                && step.kind() != StoryStep.Kind.TIMEOUT
                && timeouts.stream()
                        .anyMatch(timeout -> StepEquivalence.areOfSameAction(timeout, step)
                                || (givesBack(step) && StepEquivalence.isAt(timeout, step.at())));
    }

    /** The checker drops a locality that nobody knows any more, with the timers of its tuples. */
    private static boolean mayBeUnseen(StoryStep step) {
        Loc at = step.at();
        return step.kind() == StoryStep.Kind.NOTE && at != null && at.isFresh();
    }

    private static boolean givesBack(StoryStep step) {
        return step.text().startsWith("return(") || step.text().startsWith("give back ");
    }
}
