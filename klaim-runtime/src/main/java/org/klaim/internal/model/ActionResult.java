package org.klaim.internal.model;

import java.util.List;
import org.klaim.internal.value.TupleValue;

/** The answer to an {@link Action}. */
public sealed interface ActionResult {
    Plain DONE = Plain.DONE;
    Plain MISSED = Plain.MISSED;
    Plain WITHDRAWN = Plain.WITHDRAWN;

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
     */
    record Found(TupleValue tupleValue, long age) implements ActionResult {}

    /** Every match, oldest first. The interpreter sorts them by value. */
    record FoundAll(List<Found> matches) implements ActionResult {}

    /** A claimed tuple, and the number under which the claim is settled. */
    record Leased(TupleValue tupleValue, long claim) implements ActionResult {}

    /** What {@code new} made or {@code choose} chose. */
    record Value(Object value) implements ActionResult {}

    /** The action cannot be done, now or later: an error for its process. */
    record Refused(String reason) implements ActionResult {}
}
