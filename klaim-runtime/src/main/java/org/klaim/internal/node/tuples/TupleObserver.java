package org.klaim.internal.node.tuples;

import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Hears of each tuple that comes into sight at a node, or goes out of it. */
public interface TupleObserver {
    /** A tuple becomes visible. */
    default void added(Loc where, TupleValue tupleValue) {}

    /** A tuple is taken, claimed or lost, or has expired. */
    default void removed(Loc where, TupleValue tupleValue) {}

    /**
     * A time of a tuple has come. The changes that it made were reported just before.
     *
     * @param outcome what became of the tuple, as the rest of a sentence: "expires"
     */
    default void timeCame(Loc where, TupleValue tupleValue, String outcome) {}
}
