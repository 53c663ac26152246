package org.klaim.internal.node.tuples;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.TupleState;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.node.context.Timers;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** A tuple of which its node knows more than the fields: a delay, a time to live, a lease or failed claims. Times are on the {@link DurableClock}. */
final class TrackedTuple {
    final Loc where;
    final TupleValue tupleValue;
    final long age;

    long visibleAt;
    long expiresAt = Nanos.NEVER;
    int failures;

    /** The number of its claim or hold; 0 if it has none. */
    long lease;

    long leaseNanos;
    long leaseEndsAt;

    /** Whether the lease is a hold, and not a claim. */
    boolean held;

    /** Its place in the space, while it is in sight. */
    @Nullable
    StoredTuple entry;

    /** For the next of its times. */
    Timers.@Nullable Timer timer;

    /** Whether that timer is for its delay or its time to live, and not for a lease. */
    boolean hasDeadline;

    TrackedTuple(Loc where, TupleValue tupleValue, long age) {
        this.where = where;
        this.tupleValue = tupleValue;
        this.age = age;
    }

    boolean isClaimed() {
        return lease != 0 && !held;
    }

    boolean is(TupleState state) {
        return switch (state) {
            case CLAIMED -> isClaimed();
            case DELAYED -> lease == 0 && entry == null;
            case HELD -> lease != 0 && held;
        };
    }

    /** What is left of its terms. */
    TupleTerms terms(long now) {
        long ttl = expiresAt == Nanos.NEVER ? Nanos.NEVER : Math.max(1, expiresAt - now);
        return new TupleTerms(Math.max(0, visibleAt - now), ttl, failures);
    }

    JournalRecord.Tracked toRecord() {
        return new JournalRecord.Tracked(age, visibleAt, expiresAt, failures, lease, leaseNanos, held);
    }
}
