package org.klaim.internal.sim;

/** Why a run ended. */
public enum RunEndReason {
    /** The net is quiescent. */
    RESTED,

    /** Something failed before that. */
    FAILED,

    TIME_LIMIT,
    STEP_LIMIT,

    /** Nothing can happen any more, and yet the net is not at rest. */
    STALLED;

    /** The reason for {@link #STALLED}, for people. */
    public static final String WHY_STALLED =
            "a node stays paused, a link drops everything, or a wait outlasts the clock's 292 years";
}
