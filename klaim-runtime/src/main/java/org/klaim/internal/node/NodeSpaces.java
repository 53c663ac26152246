package org.klaim.internal.node;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.space.TupleStore;
import org.klaim.internal.space.Waiter;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** The tuples of a node and of the localities made there. Every change is journalled and reported. */
final class NodeSpaces {
    private final NodeContext context;
    private final Journal journal;
    private final TupleStore<PendingAction> own = new TupleStore<>();

    /** Only those in use: an empty fresh locality takes no memory. */
    private final Map<Loc, TupleStore<PendingAction>> fresh = new LinkedHashMap<>();

    private long size;
    private long floor;

    NodeSpaces(NodeContext context, Journal journal) {
        this.context = context;
        this.journal = journal;
        floor = context.nextNumber();
    }

    /** The store of a locality, for looking; null if it holds nothing. */
    @Nullable
    TupleStore<PendingAction> find(Loc where) {
        return where.isFresh() ? fresh.get(where) : own;
    }

    long size() {
        return size;
    }

    /** Whether a tuple of this age vanished in a crash or a wipe, or would have, had it been here. */
    boolean predatesClear(long age) {
        return age < floor;
    }

    void restoreFloor(long saved) {
        floor = saved;
    }

    StoredTuple add(Loc where, TupleValue tupleValue, long age) {
        if (journal.isEnabled()) {
            journal.note(new JournalRecord.Stored(where, age, tupleValue));
        }
        return show(where, tupleValue, age);
    }

    void remove(Loc where, StoredTuple entry) {
        if (journal.isEnabled()) {
            journal.note(new JournalRecord.Removed(entry.age()));
        }
        hide(where, entry);
    }

    /** Makes visible a tuple that the journal has already. */
    StoredTuple show(Loc where, TupleValue tupleValue, long age) {
        size++;
        context.observer.added(where, tupleValue);
        return open(where).add(tupleValue, age);
    }

    /** Takes a tuple out of sight, but not out of the journal. */
    void hide(Loc where, StoredTuple entry) {
        TupleStore<PendingAction> store = open(where);
        store.remove(entry);
        size--;
        tidy(where, store);
        context.observer.removed(where, entry.tupleValue());
    }

    void park(PendingAction request, TemplateValue pattern, boolean takes) {
        request.waiter = open(request.directed().target()).park(pattern, takes, request.arrival, request);
    }

    void unpark(PendingAction request, Waiter<PendingAction> waiter) {
        Loc where = request.directed().target();
        TupleStore<PendingAction> store = open(where);
        store.unpark(waiter);
        request.waiter = null;
        tidy(where, store);
    }

    /** Drops every tuple. Waiters stay. */
    void clear() {
        for (Loc where : localities()) {
            open(where).all().forEach(entry -> hide(where, entry));
        }
        floor = context.nextNumber();
        journal.note(new JournalRecord.Cleared(floor));
    }

    /** The node itself, then the fresh localities in use. */
    List<Loc> localities() {
        List<Loc> all = new ArrayList<>(List.of(context.spec.loc()));
        all.addAll(fresh.keySet());
        return all;
    }

    /** The tuples that match, or all of them, oldest first. */
    List<StoredTuple> entries(Loc where, @Nullable TemplateValue pattern) {
        TupleStore<PendingAction> store = find(where);
        if (store == null) {
            return List.of();
        }
        return pattern == null ? store.all() : store.matching(pattern);
    }

    private TupleStore<PendingAction> open(Loc where) {
        return where.isFresh() ? fresh.computeIfAbsent(where, unused -> new TupleStore<>()) : own;
    }

    private void tidy(Loc where, TupleStore<PendingAction> store) {
        if (where.isFresh() && store.isUnused()) {
            fresh.remove(where);
        }
    }
}
