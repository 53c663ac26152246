package org.klaim.internal.space;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.Values;

/**
 * A hash table from the fields at some positions to the items that have them, oldest first.
 *
 * <p>A {@code HashMap} of lists would cost a key, a node and a list for each distinct tuple. Here one slot does all
 * three jobs: slots with equal keys form a ring in order of age, and the oldest also sits in the bucket's chain.
 */
@SuppressWarnings("ReferenceEquality") // Slots are links.
final class FieldHashTable {
    private static final int FIRST_SIZE = 4;

    private final int[] positions;
    private @Nullable TableSlot[] buckets = new TableSlot[FIRST_SIZE];
    private int keys;

    /** Leases lapse in the order in which they were taken, so the next item to come back likely belongs after this. */
    private @Nullable TableSlot lastReturned;

    FieldHashTable(int[] positions) {
        this.positions = positions;
    }

    boolean isEmpty() {
        return keys == 0;
    }

    /** The oldest slot whose item agrees with these fields at the table's positions. */
    @Nullable
    TableSlot oldest(Object[] fields) {
        return keys == 0 ? null : find(fields, hash(fields));
    }

    void add(IndexedItem item) {
        TableSlot slot = item.spareSlot();
        slot.table = this;
        slot.hash = hash(item.fields);
        TableSlot oldest = find(item.fields, slot.hash);
        if (oldest == null) {
            if (++keys > buckets.length - (buckets.length >> 2)) {
                resize(buckets.length * 2);
            }
            push(slot);
            return;
        }
        // New items are the youngest; one that comes back is among the oldest.
        TableSlot after = oldest;
        if (item.age < oldest.previous.item().age) {
            after = firstYounger(oldest, slot);
            lastReturned = slot;
        }
        slot.previous = after.previous;
        slot.next = after;
        after.previous.next = slot;
        after.previous = slot;
        if (item.age < oldest.item().age) {
            unchain(oldest);
            push(slot);
        }
    }

    private TableSlot firstYounger(TableSlot oldest, TableSlot slot) {
        IndexedItem item = slot.item();
        TableSlot hint = lastReturned;
        boolean useful = hint != null && hint.item().age < item.age && sameKey(hint.item().fields, item.fields);
        TableSlot at = useful ? requireNonNull(hint) : oldest;
        while (at.item().age < item.age) {
            at = at.next;
        }
        return at;
    }

    void remove(TableSlot slot) {
        if (slot == lastReturned) {
            lastReturned = null;
        }
        if (slot.next == slot) {
            unchain(slot);
            if (--keys < buckets.length >> 4) {
                resize(buckets.length / 4);
            }
            return;
        }
        if (unchain(slot)) {
            push(slot.next);
        }
        slot.previous.next = slot.next;
        slot.next.previous = slot.previous;
        // Whoever still holds the item must not keep its old neighbours alive.
        slot.previous = slot;
        slot.next = slot;
    }

    private @Nullable TableSlot find(Object[] fields, int hash) {
        TableSlot slot = buckets[hash & (buckets.length - 1)];
        while (slot != null && !(slot.hash == hash && sameKey(slot.item().fields, fields))) {
            slot = slot.chain;
        }
        return slot;
    }

    private boolean sameKey(Object[] a, Object[] b) {
        for (int position : positions) {
            if (!Values.same(a[position], b[position])) {
                return false;
            }
        }
        return true;
    }

    private int hash(Object[] fields) {
        int hash = 0;
        for (int position : positions) {
            hash = hash * 0x9E3779B1 + Values.hash(fields[position]);
        }
        return hash ^ (hash >>> 16);
    }

    private void push(TableSlot slot) {
        int bucket = slot.hash & (buckets.length - 1);
        slot.chain = buckets[bucket];
        buckets[bucket] = slot;
    }

    /** Takes a slot out of its bucket's chain, and says whether it was there. */
    private boolean unchain(TableSlot slot) {
        int bucket = slot.hash & (buckets.length - 1);
        TableSlot before = null;
        for (TableSlot at = buckets[bucket]; at != null; before = at, at = at.chain) {
            if (at == slot) {
                if (before == null) {
                    buckets[bucket] = slot.chain;
                } else {
                    before.chain = slot.chain;
                }
                slot.chain = null;
                return true;
            }
        }
        return false;
    }

    private void resize(int size) {
        @Nullable TableSlot[] old = buckets;
        buckets = new TableSlot[size];
        for (TableSlot first : old) {
            TableSlot slot = first;
            while (slot != null) {
                TableSlot following = slot.chain;
                push(slot);
                slot = following;
            }
        }
    }
}
