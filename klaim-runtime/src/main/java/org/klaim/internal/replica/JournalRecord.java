package org.klaim.internal.replica;

import java.util.Map;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** One change to the durable state of a replicated node. A batch of records is stored whole or not at all. */
public sealed interface JournalRecord {
    /** A tuple is there. */
    record Stored(Loc where, long age, TupleValue tupleValue) implements JournalRecord {}

    /** A tuple is gone. */
    record Removed(long age) implements JournalRecord {}

    /**
     * All that is known of a stored tuple besides its fields, in place of any earlier such record. Times are on the node's
     * {@link Clock}.
     *
     * @param lease the number of its claim or hold; 0 if it has none
     */
    record Tracked(long age, long visibleAt, long expiresAt, int failures, long lease, long leaseNanos, boolean held)
            implements JournalRecord {}

    /** The node has been running for at least this long, over all its lives. */
    record Clock(long nanos) implements JournalRecord {}

    /** A lease has ended with a commit, which may be repeated. */
    record Committed(long claim) implements JournalRecord {}

    /** All tuples, leases, keyed answers and changes of attributes are gone, and none older than {@code floor} may come back. */
    record Cleared(long floor) implements JournalRecord {}

    /** The values of the node's attributes, in place of any earlier such record. */
    record Attributed(Map<String, Object> values) implements JournalRecord {}

    /** A call has taken effect, and its caller may not know. */
    record Answered(CallId call, ActionResult result) implements JournalRecord {}

    /** The caller knows, or is gone. */
    record Forgotten(CallId call) implements JournalRecord {}

    /** The answer under an idempotency key, and how many callers may have it. With none, the key is forgotten. */
    record KeyAnswered(RequestKey key, ActionResult result, int deliveries) implements JournalRecord {}

    /** A client will never repeat a sequence below this one. */
    record KeysAcknowledged(long client, long below) implements JournalRecord {}

    /** A client's keys have been idle for long enough to be forgotten. */
    record KeysExpired(long client) implements JournalRecord {}

    /** A call, anywhere in the net. */
    record CallId(Endpoint caller, long number) {}
}
