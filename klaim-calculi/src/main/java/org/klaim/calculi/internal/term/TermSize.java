package org.klaim.calculi.internal.term;

/** Measures terms, and holds the limits on their depth and size. */
public final class TermSize implements TermInspection {
    public static final int MAX_DEPTH = 2_000;
    public static final int MAX_SIZE = 100_000;

    private int size;
    private int depth;

    private TermSize() {}

    /**
     * How many records a term has.
     *
     * @throws TermLimitException if it is too deep or too large
     */
    public static int of(CalculusTerm term) {
        TermSize measure = new TermSize();
        measure.term(term);
        return measure.size;
    }

    /** Throws a {@link TermLimitException} if a size or a depth is beyond its limit. */
    public static void check(long size, int depth) {
        if (depth > MAX_DEPTH) {
            throw new TermLimitException("a term nests deeper than the limit of 2,000 levels");
        }
        if (size > MAX_SIZE) {
            throw new TermLimitException("a term is larger than the limit of 100,000 parts");
        }
    }

    @Override
    public <T extends CalculusTerm> T term(T term) {
        check(++size, ++depth);
        term.rebuild(this);
        depth--;
        return term;
    }
}
