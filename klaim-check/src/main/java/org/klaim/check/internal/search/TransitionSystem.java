package org.klaim.check.internal.search;

import java.util.List;

/**
 * What the search needs of a calculus. Every method is pure and thread-safe, unless {@link #isThreadSafe} says no.
 *
 * @param <S> a state
 */
public interface TransitionSystem<S> {
    S initial();

    /** If false, the search expands one state at a time, in the order of their numbers, on the thread that runs it. */
    default boolean isThreadSafe() {
        return true;
    }

    /** All that can follow a state. */
    Expansion<S> expandFully(S state);

    /**
     * Enough of what can follow a state to lose no observation, provided that the search can go on from it to some
     * state that is expanded fully. The search sees to that.
     *
     * @param depth how far the search has come, so that a reduction can take turns
     */
    default Expansion<S> expand(S state, int depth) {
        return expandFully(state);
    }

    /** Equal for equal states, and short: the search keeps these bytes and no more. */
    byte[] encode(S state);

    S decode(byte[] encoded);

    /**
     * What follows a state, and what can be seen in it.
     *
     * @param steps the states that the system can move to by itself
     * @param optionalSteps those that only a fault leads to, which it cannot count on
     * @param resting whether it may stay here for good
     * @param partial whether some successors were left out
     */
    record Expansion<S>(List<S> steps, List<S> optionalSteps, List<?> observations, boolean resting, boolean partial) {}
}
