package org.klaim.calculi.internal.ambients;

import org.klaim.calculi.internal.term.TermLimitException;

/** How often a permit may be used: a number, or without end. */
record PermitCount(long uses) {
    static final PermitCount UNLIMITED = new PermitCount(-1);
    static final PermitCount ONE = new PermitCount(1);

    PermitCount plus(PermitCount other) {
        if (equals(UNLIMITED) || other.equals(UNLIMITED)) {
            return UNLIMITED;
        }
        if (uses > Long.MAX_VALUE - other.uses) {
            throw new TermLimitException("a count of permits does not fit in 64 bits");
        }
        return new PermitCount(uses + other.uses);
    }

    PermitCount minusOne() {
        return equals(UNLIMITED) ? this : new PermitCount(uses - 1);
    }

    /** As it is written after a permit. */
    String exponent() {
        if (equals(UNLIMITED)) {
            return "^*";
        }
        return uses == 1 ? "" : "^" + uses;
    }
}
