package org.klaim.internal.property;

import org.jspecify.annotations.Nullable;

/** Follows an {@code eventually goal after trigger} through a run: whether the goal is due, and has not held since. */
final class EventuallyMonitor {
    final TrackedCondition goal;

    /** Null if the goal is due from the start. */
    final @Nullable TrackedCondition trigger;

    private boolean isDue;

    /** The goal may have held in a state whose number of processes or attributes were not known. */
    private boolean isInDoubt;

    EventuallyMonitor(TrackedCondition goal, @Nullable TrackedCondition trigger) {
        this.goal = goal;
        this.trigger = trigger;
        isDue = trigger == null;
    }

    /** Takes in a state in which both conditions have been brought up to date, as far as they can be. */
    void observe(boolean countIsKnown) {
        if (trigger != null && trigger.holds()) {
            isDue = true;
            isInDoubt = false;
        }
        if (goal.holds()) {
            isDue = false;
        } else if (isDue && !isInDoubt && !goal.isDecided) {
            // Asked in any case, so that what it reads on that way is watched too.
            isInDoubt = goal.isDeferred || (goal.holdsWithOneFewer() && !countIsKnown);
        }
    }

    /** Takes in a moment that may or may not be a state of the net, and so can only end a wait. */
    void observeInPassing() {
        if (isDue && goal.isStale && !goal.isDecided && goal.holdsInPassing()) {
            isDue = false;
        }
    }

    /** The verdict if the net stays in the last state for ever; null if there is none. */
    @Nullable
    Boolean verdictAtRest() {
        boolean hasErred = goal.isDecided || (trigger != null && trigger.isDecided);
        return (hasErred || (isDue && isInDoubt)) ? null : Boolean.valueOf(!isDue);
    }
}
