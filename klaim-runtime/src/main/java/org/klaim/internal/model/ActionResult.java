package org.klaim.internal.model;

import java.util.List;
import org.klaim.internal.value.TupleValue;

/** The answer to an {@link Action}. */
public sealed interface ActionResult {
    Plain DONE = Plain.DONE;
    Plain MISSED = Plain.MISSED;
    Plain WITHDRAWN = Plain.WITHDRAWN;
    Refused KEY_REUSED = new Refused("the idempotency key was used for another request");

    /** Answers that carry nothing. */
    enum Plain implements ActionResult {
        DONE,
        /** A probe found no match, or a claim had lapsed. */
        MISSED,
        /** The action timed out or was cancelled. */
        WITHDRAWN
    }

    /**
     * A matching tuple.
     *
     * @param age its place in line at its node, so that it can go back there; lower is older
     * @param terms what was left of them when it was taken, for the same reason
     */
    record Found(TupleValue tupleValue, long age, TupleTerms terms) implements ActionResult {
        /** The age of fields that come from no space, such as a message. They can go back to none. */
        public static final long NO_AGE = 0;

        public Found(TupleValue tupleValue, long age) {
            this(tupleValue, age, TupleTerms.NONE);
        }
    }

    /** Every match, oldest first. The interpreter sorts them by value. */
    record FoundAll(List<Found> matches) implements ActionResult {}

    /** A claimed tuple, the number under which the claim is settled, and which attempt at the tuple it is, from 1. */
    record Leased(TupleValue tupleValue, long claim, int attempt) implements ActionResult {}

    /** A hold: the number under which it is settled, and its fencing number, which exceeds all earlier ones of its node. */
    record Held(long lease, long fence) implements ActionResult {}

    /** The next entries of a cursor. Only an export has a {@code last} page. */
    record Page(long cursor, List<CursorEntry> entries, boolean last) implements ActionResult {}

    /** What {@code new} made or {@code choose} chose. */
    record Value(Object value) implements ActionResult {}

    /** The branch of a {@code select} that took effect, counted from 0, with its own result. */
    record Selected(int branch, ActionResult result) implements ActionResult {}

    /** The action cannot be done, now or later: an error for its process. */
    record Refused(String reason) implements ActionResult {}
}
