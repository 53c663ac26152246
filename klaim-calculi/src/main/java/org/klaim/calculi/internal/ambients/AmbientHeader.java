package org.klaim.calculi.internal.ambients;

/** What an ambient carries beside its name and its content. */
sealed interface AmbientHeader permits AmbientHeader.Mobility, Permits {
    /** The header without dynamic rights. Only the proof of an equivalence marks an ambient as still, by its type. */
    enum Mobility implements AmbientHeader {
        MAY_MOVE,
        STILL
    }
}
