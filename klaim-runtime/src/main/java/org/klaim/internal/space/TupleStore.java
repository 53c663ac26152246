package org.klaim.internal.space;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * The tuple space of one locality.
 *
 * <p>Programs use few shapes of template, and nobody knows in advance which, so each shape gets its index when it is
 * first used. From then on a look-up touches matching tuples only, and a new tuple touches matching waiters only.
 *
 * <p>The youngest tuple stays out of the indexes until another one comes. Where takers keep up, most tuples are gone by
 * then.
 *
 * @param <W> whoever waits
 */
@SuppressWarnings("ReferenceEquality") // Entries are compared as links.
public final class TupleStore<W> {
    private final Map<Integer, TuplesOfArity> byArity = new HashMap<>(4);
    private @Nullable TuplesOfArity lastUsed;
    private @Nullable StoredTuple unindexed;
    private long youngestAge = Long.MIN_VALUE;
    private int tuples;
    private int waiters;

    /** Adds a tuple at the place in line that its age gives it. No two tuples have the same age. */
    public StoredTuple add(TupleValue tupleValue, long age) {
        StoredTuple entry = new StoredTuple(tupleValue, age);
        if (age > youngestAge) {
            indexYoungest();
            youngestAge = age;
            unindexed = entry;
        } else {
            ofArity(tupleValue.size()).add(entry);
        }
        tuples++;
        return entry;
    }

    public void remove(StoredTuple entry) {
        if (entry == unindexed) {
            unindexed = null;
        } else {
            ofArity(entry.fields.length).remove(entry);
        }
        entry.present = false;
        tuples--;
    }

    public @Nullable StoredTuple oldest(TemplateValue pattern) {
        TableSlot slot = oldestSlot(pattern);
        return slot == null ? unindexedMatch(pattern) : (StoredTuple) slot.item();
    }

    /** The oldest match that is not held, and not reserved either unless {@code evenIfReserved}. */
    public @Nullable StoredTuple oldestTakeable(TemplateValue pattern, boolean evenIfReserved) {
        TableSlot oldest = oldestSlot(pattern);
        if (oldest != null) {
            for (TableSlot slot = oldest; slot != null; slot = slot.younger(oldest)) {
                if (slot.item() instanceof StoredTuple entry && isTakeable(entry, evenIfReserved)) {
                    return entry;
                }
            }
        }
        StoredTuple last = unindexedMatch(pattern);
        return last != null && isTakeable(last, evenIfReserved) ? last : null;
    }

    private static boolean isTakeable(StoredTuple entry, boolean evenIfReserved) {
        return !entry.isHeld() && (evenIfReserved || !entry.isReserved());
    }

    /** Every match, oldest first. */
    public List<StoredTuple> matching(TemplateValue pattern) {
        indexYoungest();
        List<StoredTuple> matches = new ArrayList<>();
        TableSlot oldest = oldestSlot(pattern);
        if (oldest != null) {
            for (TableSlot slot = oldest; slot != null; slot = slot.younger(oldest)) {
                matches.add((StoredTuple) slot.item());
            }
        }
        return matches;
    }

    /** Whether more than one tuple matches. */
    public boolean hasSeveral(TemplateValue pattern) {
        indexYoungest();
        TableSlot oldest = oldestSlot(pattern);
        return oldest != null && oldest.younger(oldest) != null;
    }

    /**
     * The match that stands so many places after the oldest, counted in a circle: -1 is the youngest. There must be one.
     * It takes time in proportion to the distance, or to the number of matches if that is less.
     */
    @SuppressWarnings("ReferenceEquality") // The slots form a ring.
    public StoredTuple matchAt(TemplateValue pattern, int distance) {
        indexYoungest();
        TableSlot oldest = requireNonNull(oldestSlot(pattern));
        TableSlot slot = oldest;
        int left = Math.abs(distance);
        for (int walked = 1; left > 0; walked++) {
            slot = distance < 0 ? slot.previous : slot.next;
            left = slot == oldest ? (left - 1) % walked : left - 1;
        }
        return (StoredTuple) slot.item();
    }

    /** Every tuple, oldest first. */
    public List<StoredTuple> all() {
        indexYoungest();
        List<StoredTuple> all = new ArrayList<>(tuples);
        byArity.values().forEach(ofArity -> ofArity.collect(all));
        all.sort(Comparator.comparingLong(StoredTuple::age));
        return all;
    }

    public Waiter<W> park(TemplateValue pattern, boolean takes, long age, W who) {
        Waiter<W> waiter = new Waiter<>(pattern, age, who);
        TemplateIndex index = ofArity(pattern.size()).index(pattern);
        (takes ? index.takers : index.readers).add(waiter);
        waiters++;
        return waiter;
    }

    public void unpark(Waiter<W> waiter) {
        waiter.leaveTables();
        waiters--;
    }

    /** The oldest taker, or else the oldest reader, whose template matches the entry. */
    @SuppressWarnings("unchecked") // Only park fills the tables of waiters.
    public @Nullable Waiter<W> oldestWaiter(StoredTuple entry, boolean taker) {
        return waiters == 0 ? null : (Waiter<W>) ofArity(entry.fields.length).oldestWaiter(entry.fields, taker);
    }

    /** Shows the action everyone who is parked as a reader, with a template that matches. It must not park or unpark. */
    @SuppressWarnings("unchecked") // Only park fills the tables of waiters.
    public void forEachReader(TupleValue tupleValue, Consumer<W> action) {
        ofArity(tupleValue.size())
                .forEachReader(tupleValue.array(), waiter -> action.accept(((Waiter<W>) waiter).who()));
    }

    /** The age of the oldest tuple; {@code Long.MAX_VALUE} if there is none. */
    public long oldestAge() {
        long oldest = unindexed == null ? Long.MAX_VALUE : unindexed.age;
        for (TuplesOfArity ofArity : byArity.values()) {
            oldest = Math.min(oldest, ofArity.oldestAge());
        }
        return oldest;
    }

    public int size() {
        return tuples;
    }

    public boolean hasWaiters() {
        return waiters > 0;
    }

    /** Whether it holds neither tuples nor waiters. */
    public boolean isUnused() {
        return tuples == 0 && waiters == 0;
    }

    private @Nullable TableSlot oldestSlot(TemplateValue pattern) {
        boolean bare = tuples == (unindexed == null ? 0 : 1);
        return bare ? null : ofArity(pattern.size()).index(pattern).tuples.oldest(pattern.array());
    }

    private @Nullable StoredTuple unindexedMatch(TemplateValue pattern) {
        return unindexed != null && pattern.matches(unindexed.tupleValue()) ? unindexed : null;
    }

    private void indexYoungest() {
        if (unindexed != null) {
            ofArity(unindexed.fields.length).add(unindexed);
            unindexed = null;
        }
    }

    private TuplesOfArity ofArity(int arity) {
        TuplesOfArity ofArity = lastUsed;
        if (ofArity == null || ofArity.arity != arity) {
            ofArity = byArity.computeIfAbsent(arity, TuplesOfArity::new);
            lastUsed = ofArity;
        }
        return ofArity;
    }
}
