package org.klaim.internal.model;

/** A refusal that names the limit behind it. */
public final class LimitException extends IllegalArgumentException {
    public LimitException(String what, String limit, long value) {
        super(what + " (the limit " + limit + " is " + value + ")");
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
