package org.klaim.internal.space;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.TupleValue;

/** A tuple in a {@link TupleStore}. */
public final class StoredTuple extends IndexedItem {
    @Nullable
    StoredTuple before;

    @Nullable
    StoredTuple after;

    boolean present = true;
    private boolean reserved;
    private boolean tracked;
    private boolean held;

    StoredTuple(TupleValue tupleValue, long age) {
        super(tupleValue.array(), age);
    }

    public TupleValue tupleValue() {
        return TupleValue.of(fields);
    }

    /** Lower is older. */
    public long age() {
        return age;
    }

    public boolean isPresent() {
        return present;
    }

    /** Whether it is on offer to a taker. Only {@link TupleStore#oldestTakeable} heeds this. */
    public boolean isReserved() {
        return reserved;
    }

    public void setReserved(boolean reserved) {
        this.reserved = reserved;
    }

    /** Whether its node knows more of it than its fields, such as a time to live. */
    public boolean isTracked() {
        return tracked;
    }

    /** Whether it belongs to a holder, so that nobody can take it. */
    public boolean isHeld() {
        return held;
    }

    public void markTracked(boolean isHeld) {
        tracked = true;
        held = isHeld;
    }
}
