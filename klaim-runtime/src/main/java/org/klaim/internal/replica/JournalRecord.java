package org.klaim.internal.replica;

import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** One change to the durable state of a replicated node. A batch of notes is stored whole or not at all. */
public sealed interface JournalRecord {
    /** A tuple is there. */
    record Stored(Loc where, long age, TupleValue tupleValue) implements JournalRecord {}

    /** A tuple is gone. */
    record Removed(long age) implements JournalRecord {}

    /** A stored tuple is out on a lease. */
    record Claimed(long claim, long age, long leaseNanos) implements JournalRecord {}

    /** A lease has ended without a commit. */
    record Unclaimed(long claim) implements JournalRecord {}

    /** A lease has ended with a commit, which may be repeated. */
    record Committed(long claim) implements JournalRecord {}

    /** All tuples and leases are gone, and none older than {@code floor} may come back. */
    record Cleared(long floor) implements JournalRecord {}

    /** A call has taken effect, and its caller may not know. */
    record Answered(CallId call, ActionResult result) implements JournalRecord {}

    /** The caller knows, or is gone. */
    record Forgotten(CallId call) implements JournalRecord {}

    /** A call, anywhere in the net. */
    record CallId(Endpoint caller, long number) {}
}
