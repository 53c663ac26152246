package org.klaim.check.internal.search;

/** Why a search ended. */
public enum SearchEndReason {
    /** Every reachable state is accounted for. */
    COMPLETE,
    /** The caller had seen enough. */
    STOPPED,
    STATE_LIMIT,
    MEMORY_LIMIT
}
