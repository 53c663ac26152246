package org.klaim.internal.node.tuples;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.CursorEntry;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.RetryPolicy;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleState;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * The delays, expiries, claims, holds and retries of a node's tuples.
 *
 * <p>They are one mechanism. Each such tuple has a {@link TrackedTuple}, one timer and one journal record. An operation
 * only changes its fields, and {@link #update} derives the rest from them: whether the tuple is gone, whether it is in
 * sight, and when to look again. An ordinary tuple has none of this.
 */
public final class TrackedTuples {
    /** Hears what may let waiting actions go on. */
    public interface Listener {
        /** A tuple has come into sight. It comes in the middle of an operation, so the listener must not act yet. */
        void appeared(Loc where, StoredTuple entry);

        /** A timer has changed something, and is done. */
        void timerFired();
    }

    private final NodeContext context;
    private final Journal journal;
    private final NodeSpaces<?> spaces;
    private final Listener listener;
    private final DurableClock clock;
    private final RetryPolicy retries;
    private final Map<Long, TrackedTuple> byAge = new LinkedHashMap<>();
    private final Map<Long, TrackedTuple> byLease = new LinkedHashMap<>();
    private final LinkedHashSet<Long> committed = new LinkedHashSet<>();
    private int hidden;
    private int claimed;

    /** When this life began, if it is not the first and has not inherited the holds of the others; else -1. */
    private final long forgotHoldsAt;

    /** When the last of the holds that a crash or a wipe dropped would have lapsed. */
    private long droppedHoldsEndAt;

    public TrackedTuples(NodeContext context, Journal journal, NodeSpaces<?> spaces, Listener listener) {
        this.context = context;
        this.journal = journal;
        this.spaces = spaces;
        this.listener = listener;
        clock = new DurableClock(context, journal);
        retries = new RetryPolicy(context.spec.attempts());
        forgotHoldsAt = context.endpoint.epoch() > 1 && !journal.isEnabled() ? clock.now() : -1;
    }

    /** How many tuples are out of sight: claimed or delayed. */
    public int hidden() {
        return hidden;
    }

    public int claimed() {
        return claimed;
    }

    public boolean isOpen(long lease) {
        return byLease.containsKey(lease);
    }

    public boolean isCommitted(long lease) {
        return committed.contains(lease);
    }

    /** Adds a tuple, which is tracked only if its terms need that. */
    public void add(Loc where, TupleValue tupleValue, long age, TupleTerms terms) {
        if (terms.isNone()) {
            listener.appeared(where, spaces.add(where, tupleValue, age));
            return;
        }
        long now = clock.now();
        TrackedTuple tuple = store(where, tupleValue, age);
        tuple.visibleAt = terms.delayNanos() == 0 ? 0 : Nanos.after(now, terms.delayNanos());
        tuple.expiresAt = Nanos.after(now, terms.ttlNanos());
        tuple.failures = terms.failures();
        save(tuple, now);
    }

    /** Removes a tuple that is in sight, and gives what was left of its terms. */
    public TupleTerms take(Loc where, StoredTuple entry) {
        if (!entry.isTracked()) {
            spaces.remove(where, entry);
            return TupleTerms.NONE;
        }
        TrackedTuple tuple = requireNonNull(byAge.get(entry.age()));
        remove(tuple);
        return tuple.terms(clock.now());
    }

    public ActionResult.Leased claim(Loc where, StoredTuple entry, long leaseNanos) {
        TrackedTuple tuple = track(where, entry);
        long now = clock.now();
        beginLease(tuple, newLease(), leaseNanos, false, now);
        save(tuple, now);
        return new ActionResult.Leased(tuple.tupleValue, tuple.lease, tuple.failures + 1);
    }

    /** Adds a held tuple. Its age is its fencing number. */
    public ActionResult.Held hold(Loc where, TupleValue tupleValue, long leaseNanos) {
        TrackedTuple tuple = store(where, tupleValue, context.nextNumber());
        long now = clock.now();
        beginLease(tuple, newLease(), leaseNanos, true, now);
        save(tuple, now);
        return new ActionResult.Held(tuple.lease, tuple.age);
    }

    /**
     * How much longer someone may believe in a hold that this node has lost. A new life of a plain node cannot know, and
     * takes the others' leases to be as long as the one that is asked for now.
     */
    public long lostHoldsEndIn(long leaseNanos) {
        long end = Math.max(droppedHoldsEndAt, forgotHoldsAt < 0 ? 0 : Nanos.after(forgotHoldsAt, leaseNanos));
        return Math.max(0, end - clock.now());
    }

    /** Renews, releases or commits an open lease. */
    public void settle(Action.Settle settle) {
        TrackedTuple tuple = requireNonNull(byLease.get(settle.claim()));
        long now = clock.now();
        switch (settle.how()) {
            // Nothing to journal: a new life starts every lease anew.
            case RENEW -> {
                tuple.leaseEndsAt = Nanos.after(now, tuple.leaseNanos);
                update(tuple, now);
            }
            case COMMIT -> {
                remove(tuple);
                journal.append(new JournalRecord.Committed(settle.claim()));
                rememberCommit(settle.claim());
                settle.results().forEach(result -> add(settle.target(), result, context.nextNumber(), TupleTerms.NONE));
            }
            case RELEASE ->
                fail(tuple, settle.delayNanos(), settle.reason().isEmpty() ? RetryPolicy.CLOSED : settle.reason(), now);
            case RETURN -> {
                if (tuple.held) {
                    remove(tuple);
                } else {
                    endLease(tuple);
                    save(tuple, now);
                }
            }
        }
    }

    /** Forgets all, as the spaces are cleared. */
    public void clear() {
        for (TrackedTuple tuple : List.copyOf(byAge.values())) {
            if (tuple.held) {
                droppedHoldsEndAt = Math.max(droppedHoldsEndAt, tuple.leaseEndsAt);
            }
            untrack(tuple);
        }
    }

    /** Every tuple of a locality but the held ones, in or out of sight, oldest first. */
    public List<CursorEntry> export(Loc where) {
        record Aged(long age, CursorEntry entry) {}
        List<Aged> all = new ArrayList<>();
        for (StoredTuple entry : spaces.entries(where, null)) {
            if (!entry.isTracked()) {
                all.add(new Aged(
                        entry.age(), new CursorEntry(CursorEntry.Kind.PRESENT, entry.tupleValue(), TupleTerms.NONE)));
            }
        }
        long now = clock.now();
        for (TrackedTuple tuple : byAge.values()) {
            if (tuple.where.equals(where) && !tuple.held) {
                all.add(new Aged(tuple.age, describe(tuple, now)));
            }
        }
        all.sort(Comparator.comparingLong(Aged::age));
        return all.stream().map(Aged::entry).toList();
    }

    /** The tuples of a locality that are in a state, with what is left of their terms. */
    public List<TupleEntry> inState(Loc where, TupleState state) {
        if (state == TupleState.DELAYED && hidden == claimed) {
            return List.of();
        }
        long now = clock.now();
        Map<Long, TrackedTuple> candidates = state == TupleState.DELAYED ? byAge : byLease;
        return candidates.values().stream()
                .filter(tuple -> tuple.is(state) && tuple.where.equals(where))
                .map(tuple -> new TupleEntry(tuple.tupleValue, tuple.terms(now)))
                .toList();
    }

    public void restoreClock(long reading) {
        clock.restore(reading);
    }

    /** Brings back a tuple that the journal has already. Nobody knows how much of a lease was left, so it starts anew. */
    public void restore(JournalRecord.Stored stored, JournalRecord.Tracked state) {
        TrackedTuple tuple = trackHidden(stored.where(), stored.tupleValue(), stored.age());
        long now = clock.now();
        tuple.visibleAt = state.visibleAt();
        tuple.expiresAt = state.expiresAt();
        tuple.failures = state.failures();
        if (state.lease() != 0) {
            beginLease(tuple, state.lease(), state.leaseNanos(), state.held(), now);
        }
        update(tuple, now);
    }

    public void rememberCommit(long lease) {
        committed.add(lease);
        if (committed.size() > ReplicaState.REMEMBERED_COMMITS) {
            committed.removeFirst();
        }
    }

    /** Ends a lease without a commit, and says what became of the tuple. */
    private String fail(TrackedTuple tuple, long delayNanos, String reason, long now) {
        if (tuple.held || tuple.expiresAt <= now) {
            String outcome = tuple.held ? "is no longer held" : "expires";
            remove(tuple);
            return outcome;
        }
        tuple.failures = Math.min(tuple.failures, Integer.MAX_VALUE - 2) + 1;
        TupleValue letter = retries.deadLetter(tuple.tupleValue, tuple.failures, reason, context.net.limits());
        if (letter != null) {
            remove(tuple);
            add(tuple.where, letter, context.nextNumber(), TupleTerms.NONE);
            return "becomes a dead letter";
        }
        endLease(tuple);
        long delay = delayNanos < 0 ? retries.delayAfter(tuple.failures) : delayNanos;
        tuple.visibleAt = delay == 0 ? 0 : Nanos.after(now, delay);
        save(tuple, now);
        return delay == 0 ? "is back from its claim" : "is back from its claim, and waits " + Nanos.show(delay);
    }

    private void timerFired(TrackedTuple tuple) {
        long now = clock.now();
        String outcome;
        if (tuple.lease != 0) {
            outcome = fail(tuple, Action.Settle.BACKOFF, RetryPolicy.LAPSED, now);
        } else {
            outcome = tuple.expiresAt <= now ? "expires" : "comes into sight";
            clock.journal(now, tuple.expiresAt <= now ? 0 : tuple.visibleAt);
            update(tuple, now);
        }
        spaces.report(tuple.where, tuple.tupleValue, outcome);
        listener.timerFired();
    }

    private void save(TrackedTuple tuple, long now) {
        if (journal.isEnabled()) {
            if (tuple.lease == 0) {
                clock.journal(now, tuple.visibleAt <= now ? tuple.visibleAt : 0);
            }
            journal.append(tuple.toRecord());
        }
        update(tuple, now);
    }

    /** Makes a tuple's presence, visibility and timer agree with its fields. A claim outlasts the time to live. */
    private void update(TrackedTuple tuple, long now) {
        if (tuple.lease != 0) {
            setVisible(tuple, tuple.held);
            setTimer(tuple, tuple.leaseEndsAt, now);
        } else if (tuple.expiresAt <= now) {
            remove(tuple);
        } else {
            boolean due = tuple.visibleAt <= now;
            setVisible(tuple, due);
            setTimer(tuple, due ? tuple.expiresAt : Math.min(tuple.visibleAt, tuple.expiresAt), now);
        }
    }

    private void setVisible(TrackedTuple tuple, boolean visible) {
        StoredTuple entry = tuple.entry;
        if (visible && entry == null) {
            hidden--;
            entry = spaces.show(tuple.where, tuple.tupleValue, tuple.age);
            entry.markTracked(tuple.held);
            tuple.entry = entry;
            listener.appeared(tuple.where, entry);
        } else if (!visible && entry != null) {
            hidden++;
            tuple.entry = null;
            spaces.hide(tuple.where, entry);
        }
    }

    private void setTimer(TrackedTuple tuple, long at, long now) {
        context.timers.cancel(tuple.timer);
        tuple.timer = at == Nanos.NEVER ? null : context.after(at - now, () -> timerFired(tuple));
        boolean hasDeadline = at != Nanos.NEVER && tuple.lease == 0;
        if (hasDeadline != tuple.hasDeadline) {
            tuple.hasDeadline = hasDeadline;
            clock.countDeadlines(hasDeadline ? 1 : -1);
        }
    }

    /** A count would start again with the net, and an HTTP client from before could settle another's claim. */
    private long newLease() {
        return Math.max(1, context.environment.secret() & Long.MAX_VALUE);
    }

    private void beginLease(TrackedTuple tuple, long lease, long nanos, boolean held, long now) {
        tuple.lease = lease;
        tuple.leaseNanos = nanos;
        tuple.leaseEndsAt = Nanos.after(now, nanos);
        tuple.held = held;
        byLease.put(lease, tuple);
        claimed += held ? 0 : 1;
    }

    private void endLease(TrackedTuple tuple) {
        if (tuple.lease != 0) {
            claimed -= tuple.held ? 0 : 1;
            byLease.remove(tuple.lease);
            tuple.lease = 0;
            tuple.leaseNanos = 0;
        }
    }

    private TrackedTuple store(Loc where, TupleValue tupleValue, long age) {
        journal.append(new JournalRecord.Stored(where, age, tupleValue));
        return trackHidden(where, tupleValue, age);
    }

    private TrackedTuple trackHidden(Loc where, TupleValue tupleValue, long age) {
        TrackedTuple tuple = new TrackedTuple(where, tupleValue, age);
        byAge.put(age, tuple);
        hidden++;
        return tuple;
    }

    private TrackedTuple track(Loc where, StoredTuple entry) {
        TrackedTuple tuple =
                byAge.computeIfAbsent(entry.age(), age -> new TrackedTuple(where, entry.tupleValue(), age));
        tuple.entry = entry;
        return tuple;
    }

    private void remove(TrackedTuple tuple) {
        journal.append(new JournalRecord.Removed(tuple.age));
        setVisible(tuple, false);
        untrack(tuple);
    }

    private void untrack(TrackedTuple tuple) {
        endLease(tuple);
        setTimer(tuple, Nanos.NEVER, 0);
        byAge.remove(tuple.age);
        hidden -= tuple.entry == null ? 1 : 0;
    }

    private static CursorEntry describe(TrackedTuple tuple, long now) {
        CursorEntry.Kind kind = tuple.isClaimed() ? CursorEntry.Kind.CLAIMED : CursorEntry.Kind.PRESENT;
        return new CursorEntry(kind, tuple.tupleValue, tuple.terms(now));
    }
}
