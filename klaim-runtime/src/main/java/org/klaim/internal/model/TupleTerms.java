package org.klaim.internal.model;

/**
 * A tuple's delay and time to live, counted from now, and its number of failed claims.
 *
 * @param delayNanos how long it stays out of sight
 * @param ttlNanos how long it stays at all, the delay included; {@link Nanos#NEVER} for good
 * @param failures how many of its claims have ended without a commit
 */
public record TupleTerms(long delayNanos, long ttlNanos, int failures) {
    /** Those of an ordinary tuple. */
    public static final TupleTerms NONE = new TupleTerms(0, Nanos.NEVER, 0);

    public boolean isNone() {
        return delayNanos == 0 && ttlNanos == Nanos.NEVER && failures == 0;
    }

    /** The times as the language writes them after an {@code out}, each with a space in front. */
    @Override
    public String toString() {
        return (delayNanos == 0 ? "" : " delay " + Nanos.show(delayNanos))
                + (ttlNanos == Nanos.NEVER ? "" : " ttl " + Nanos.show(ttlNanos));
    }
}
