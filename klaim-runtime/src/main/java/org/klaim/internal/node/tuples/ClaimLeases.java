package org.klaim.internal.node.tuples;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.context.Timers;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.value.Loc;

/** The tuples that are out on a {@code claim}. */
public final class ClaimLeases {
    private static final class Lease {
        final Loc where;
        final ActionResult.Found tuple;
        final long nanos;

        Timers.@Nullable Timer timer;

        Lease(Loc where, ActionResult.Found tuple, long nanos) {
            this.where = where;
            this.tuple = tuple;
            this.nanos = nanos;
        }
    }

    private final NodeContext context;
    private final Journal journal;
    private final NodeSpaces<?> spaces;
    private final BiConsumer<Loc, StoredTuple> returned;
    private final Map<Long, Lease> open = new LinkedHashMap<>();
    private final LinkedHashSet<Long> committed = new LinkedHashSet<>();

    /** @param returned hears of each tuple that is back in its space */
    public ClaimLeases(
            NodeContext context, Journal journal, NodeSpaces<?> spaces, BiConsumer<Loc, StoredTuple> returned) {
        this.context = context;
        this.journal = journal;
        this.spaces = spaces;
        this.returned = returned;
    }

    public int size() {
        return open.size();
    }

    public boolean isOpen(long claim) {
        return open.containsKey(claim);
    }

    public boolean isCommitted(long claim) {
        return committed.contains(claim);
    }

    public ActionResult.Leased grant(Loc where, StoredTuple entry, long nanos) {
        // A count would start again with the net, and an HTTP client from before could settle another's claim.
        long claim = context.environment.secret() & Long.MAX_VALUE;
        journal.note(new JournalRecord.Claimed(claim, entry.age(), nanos));
        resume(claim, where, entry, nanos);
        return new ActionResult.Leased(entry.tupleValue(), claim);
    }

    /** Starts the full time of a lease that the journal has already. */
    public void resume(long claim, Loc where, StoredTuple entry, long nanos) {
        spaces.hide(where, entry);
        open.put(claim, new Lease(where, new ActionResult.Found(entry.tupleValue(), entry.age()), nanos));
        renew(claim);
    }

    // The claim of each of the next three is open.

    public void renew(long claim) {
        Lease lease = requireNonNull(open.get(claim));
        context.timers.cancel(lease.timer);
        lease.timer = context.after(lease.nanos, () -> release(claim));
    }

    public void release(long claim) {
        Lease lease = end(claim);
        journal.note(new JournalRecord.Unclaimed(claim));
        returned.accept(lease.where, spaces.show(lease.where, lease.tuple.tupleValue(), lease.tuple.age()));
    }

    public void commit(long claim) {
        journal.note(new JournalRecord.Removed(end(claim).tuple.age()));
        journal.note(new JournalRecord.Committed(claim));
        rememberCommit(claim);
    }

    public void rememberCommit(long claim) {
        committed.add(claim);
        if (committed.size() > ReplicaState.REMEMBERED_COMMITS) {
            committed.removeFirst();
        }
    }

    public void clear() {
        List.copyOf(open.keySet()).forEach(this::end);
    }

    private Lease end(long claim) {
        Lease lease = requireNonNull(open.remove(claim));
        context.timers.cancel(lease.timer);
        return lease;
    }
}
