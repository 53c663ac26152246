package org.klaim;

/**
 * One thing that a {@link Space#watch} tells.
 *
 * @param kind what has happened to the tuple
 * @param tuple the tuple
 */
public record TupleEvent(Kind kind, Tuple tuple) {
    /** What has happened to a tuple. */
    public enum Kind {
        /** It was there when the watch began. */
        PRESENT,
        /** It has come into sight: it was put, its delay is over, or it is back from a claim. */
        ADDED,
        /** It has gone out of sight: it was taken, claimed or lost, or it has expired. */
        REMOVED
    }
}
