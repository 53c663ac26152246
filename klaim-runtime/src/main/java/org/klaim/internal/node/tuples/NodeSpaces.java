package org.klaim.internal.node.tuples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.space.TupleStore;
import org.klaim.internal.space.Waiter;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * The visible tuples of a node and of the localities made there. Every change is journalled and reported.
 *
 * @param <W> who waits for a match
 */
public final class NodeSpaces<W> {
    private final NodeContext context;
    private final Journal journal;
    private final TupleObserver observer;
    private final TupleStore<W> own = new TupleStore<>();

    /** Only those in use: an empty fresh locality takes no memory. */
    private final Map<Loc, TupleStore<W>> fresh = new LinkedHashMap<>();

    /** Parts of the node that follow its changes. Each joins when it is first needed. */
    private TupleObserver[] followers = {};

    private long size;
    private long floor;

    public NodeSpaces(NodeContext context, Journal journal, TupleObserver observer) {
        this.observer = observer;
        this.context = context;
        this.journal = journal;
        floor = context.nextNumber();
    }

    /** The store of a locality, for looking; null if it holds nothing. */
    @Nullable
    public TupleStore<W> find(Loc where) {
        return where.isFresh() ? fresh.get(where) : own;
    }

    public long size() {
        return size;
    }

    /** Whether a tuple of this age vanished in a crash or a wipe, or would have, had it been here. */
    public boolean predatesClear(long age) {
        return age < floor;
    }

    public void restoreFloor(long saved) {
        floor = saved;
    }

    public StoredTuple add(Loc where, TupleValue tupleValue, long age) {
        if (journal.isEnabled()) {
            journal.append(new JournalRecord.Stored(where, age, tupleValue));
        }
        return show(where, tupleValue, age);
    }

    public void remove(Loc where, StoredTuple entry) {
        if (journal.isEnabled()) {
            journal.append(new JournalRecord.Removed(entry.age()));
        }
        hide(where, entry);
    }

    /** Makes visible a tuple that the journal has already. */
    public StoredTuple show(Loc where, TupleValue tupleValue, long age) {
        size++;
        observer.added(where, tupleValue);
        for (TupleObserver follower : followers) {
            follower.added(where, tupleValue);
        }
        return open(where).add(tupleValue, age);
    }

    /** Takes a tuple out of sight, but not out of the journal. */
    void hide(Loc where, StoredTuple entry) {
        TupleStore<W> store = open(where);
        store.remove(entry);
        size--;
        tidy(where, store);
        observer.removed(where, entry.tupleValue());
        for (TupleObserver follower : followers) {
            follower.removed(where, entry.tupleValue());
        }
    }

    void report(Loc where, TupleValue tupleValue, String outcome) {
        observer.timeCame(where, tupleValue, outcome);
    }

    /** Lets a part of the node hear of all later changes, once however often it asks. */
    public void addObserver(TupleObserver follower) {
        if (!Arrays.asList(followers).contains(follower)) {
            followers = Arrays.copyOf(followers, followers.length + 1);
            followers[followers.length - 1] = follower;
        }
    }

    /** The oldest visible match; null if there is none. */
    public @Nullable StoredTuple oldest(Loc where, TemplateValue pattern) {
        TupleStore<W> store = find(where);
        return store == null ? null : store.oldest(pattern);
    }

    /** As {@link TupleStore#oldestTakeable}. */
    public @Nullable StoredTuple oldestTakeable(Loc where, TemplateValue pattern, boolean evenIfReserved) {
        TupleStore<W> store = find(where);
        return store == null ? null : store.oldestTakeable(pattern, evenIfReserved);
    }

    public boolean hasWaiters(Loc where) {
        TupleStore<W> store = find(where);
        return store != null && store.hasWaiters();
    }

    long oldestAge() {
        return fresh.values().stream().mapToLong(TupleStore::oldestAge).reduce(own.oldestAge(), Math::min);
    }

    public Waiter<W> park(Loc where, TemplateValue pattern, boolean takes, long arrival, W who) {
        return open(where).park(pattern, takes, arrival, who);
    }

    public void unpark(Loc where, Waiter<W> waiter) {
        TupleStore<W> store = open(where);
        store.unpark(waiter);

        tidy(where, store);
    }

    /** Drops every tuple. Waiters stay. */
    public void clear() {
        for (Loc where : localities()) {
            open(where).all().forEach(entry -> hide(where, entry));
        }
        floor = context.nextNumber();
        journal.append(new JournalRecord.Cleared(floor));
    }

    /** The node itself, then the fresh localities in use. */
    public List<Loc> localities() {
        List<Loc> all = new ArrayList<>(List.of(context.spec.loc()));
        all.addAll(fresh.keySet());
        return all;
    }

    /** The tuples that match, or all of them, oldest first. */
    public List<StoredTuple> entries(Loc where, @Nullable TemplateValue pattern) {
        TupleStore<W> store = find(where);
        if (store == null) {
            return List.of();
        }
        return pattern == null ? store.all() : store.matching(pattern);
    }

    private TupleStore<W> open(Loc where) {
        return where.isFresh() ? fresh.computeIfAbsent(where, unused -> new TupleStore<>()) : own;
    }

    private void tidy(Loc where, TupleStore<W> store) {
        if (where.isFresh() && store.isUnused()) {
            fresh.remove(where);
        }
    }
}
