package org.klaim.internal.model;

import org.klaim.internal.value.TupleValue;

/**
 * One item of a watch or an export.
 *
 * @param terms what was left of them when an export began; {@link TupleTerms#NONE} in a watch
 */
public record CursorEntry(Kind kind, TupleValue tupleValue, TupleTerms terms) {
    /** Why the tuple is listed. */
    public enum Kind {
        /** It was there when the cursor was opened. */
        PRESENT,
        ADDED,
        REMOVED,
        /** It was out on a claim when an export began. */
        CLAIMED
    }
}
