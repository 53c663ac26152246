package org.klaim.internal.model;

/** Why a tuple cannot be taken now. */
public enum TupleState {
    /** It is out on a claim. */
    CLAIMED,
    /** It waits out a delay or a backoff. */
    DELAYED,
    /** It is in sight, and belongs to a hold. */
    HELD
}
