package org.klaim.calculi.internal.term;

/** Says that one term is beyond a limit. A search can go on without that term, but is then incomplete. */
public final class TermLimitException extends RuntimeException {
    /** Takes a clause that names the limit, such as "a term nests deeper than the limit of 2,000 levels". */
    public TermLimitException(String limit) {
        super(limit, null, false, false);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
