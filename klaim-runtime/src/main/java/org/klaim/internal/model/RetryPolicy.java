package org.klaim.internal.model;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

/**
 * What a node does with a tuple whose claim ended without a commit: how long it waits, and when it becomes a dead letter.
 *
 * @param attempts claims that a tuple gets; 0 for any number, with no wait in between
 */
public record RetryPolicy(int attempts) {
    public static final String LAPSED = "the lease ran out";
    public static final String CLOSED = "the claim was closed without a commit";

    private static final String DEAD_LETTER = "dead letter";
    private static final TemplateValue DEAD_LETTERS =
            TemplateValue.of(DEAD_LETTER, Wildcard.LIST, Wildcard.INT, Wildcard.STR);
    private static final long FIRST_BACKOFF = 100 * Nanos.MILLISECOND;
    private static final long LONGEST_BACKOFF = 60_000 * Nanos.MILLISECOND;
    private static final int LONGEST_REASON = 4_096;

    /** The wait after so many failures in a row, from 1: it doubles from 100 ms up to a minute. */
    public static long backoff(int failures) {
        return Math.min(LONGEST_BACKOFF, FIRST_BACKOFF << Math.min(failures - 1, 20));
    }

    public static boolean isDeadLetter(TupleValue tupleValue) {
        return DEAD_LETTERS.matches(tupleValue);
    }

    /** As much of a reason as a dead letter keeps. */
    public static String clipped(String reason) {
        return reason.codePointCount(0, reason.length()) <= LONGEST_REASON
                ? reason
                : reason.substring(0, reason.offsetByCodePoints(0, LONGEST_REASON));
    }

    /** How long a tuple stays out of sight after its latest failure. */
    public long delayAfter(int failures) {
        return attempts == 0 ? 0 : backoff(failures);
    }

    /**
     * What a tuple becomes after its latest failure; null if it gets another attempt. So as never to be lost, it always does
     * if it is a dead letter itself, or if its dead letter would be past the limits.
     */
    public @Nullable TupleValue deadLetter(TupleValue tupleValue, int failures, String reason, Limits limits) {
        if (attempts == 0 || failures < attempts || isDeadLetter(tupleValue)) {
            return null;
        }
        TupleValue letter = TupleValue.of(DEAD_LETTER, tupleValue.fields(), (long) failures, clipped(reason));
        try {
            limits.weigh(letter);
            return letter;
        } catch (LimitException tooLarge) {
            return null;
        }
    }
}
