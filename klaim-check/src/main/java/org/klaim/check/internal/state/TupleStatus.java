package org.klaim.check.internal.state;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.StableHashes;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.value.Loc;

/**
 * What the checker knows of a tuple besides its fields. It keeps no times, so each timer may fire at any moment.
 *
 * @param lease the name under which a process settles it; null without a lease, or if the answer reached nobody
 * @param failures how many of its claims have ended without a commit, where that can make a difference
 */
public record TupleStatus(Phase phase, @Nullable Loc lease, int failures, Expiry expiry) {
    /** That of an ordinary tuple. */
    public static final TupleStatus PLAIN = new TupleStatus(Phase.FREE, null, 0, Expiry.NEVER);

    public enum Phase {
        FREE,
        /** In sight, but not to be taken. */
        HELD,
        CLAIMED,
        DELAYED
    }

    public enum Expiry {
        NEVER,
        PENDING,
        /** The time to live ran out during a claim, which outlasts it. */
        PASSED
    }

    /** That of a new tuple. */
    public static TupleStatus of(TupleTerms terms) {
        return new TupleStatus(
                terms.delayNanos() > 0 ? Phase.DELAYED : Phase.FREE,
                null,
                0,
                terms.ttlNanos() == Nanos.NEVER ? Expiry.NEVER : Expiry.PENDING);
    }

    public boolean isHidden() {
        return phase == Phase.CLAIMED || phase == Phase.DELAYED;
    }

    public boolean hasTimer() {
        return phase != Phase.FREE || expiry == Expiry.PENDING;
    }

    public TupleStatus in(Phase next, @Nullable Loc name) {
        return new TupleStatus(next, name, failures, expiry);
    }

    TupleStatus renamed(UnaryOperator<Loc> rename) {
        return lease == null ? this : in(phase, rename.apply(lease));
    }

    long fingerprint(long hash) {
        return equals(PLAIN)
                ? hash
                : StableHashes.add(
                        hash, List.of(phase.name(), lease == null ? "" : lease, (long) failures, expiry.name()));
    }
}
