package org.klaim.internal.space;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.Values;

/**
 * A hash table from the fields at some positions to the items that have them, oldest first.
 *
 * <p>A {@code HashMap} of lists would cost a key, a node and a list for each distinct tuple. Here one cell does all
 * three jobs: cells with equal keys form a ring in order of age, and the oldest also sits in the bucket's chain.
 */
@SuppressWarnings("ReferenceEquality") // Cells are links.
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

    /** The oldest cell whose item agrees with these fields at the table's positions. */
    @Nullable
    TableSlot oldest(Object[] fields) {
        return keys == 0 ? null : find(fields, hash(fields));
    }

    void add(IndexedItem item) {
        TableSlot cell = item.spareCell();
        cell.table = this;
        cell.hash = hash(item.fields);
        TableSlot oldest = find(item.fields, cell.hash);
        if (oldest == null) {
            if (++keys > buckets.length - (buckets.length >> 2)) {
                resize(buckets.length * 2);
            }
            push(cell);
            return;
        }
        // New items are the youngest; one that comes back is among the oldest.
        TableSlot after = oldest;
        if (item.age < oldest.previous.item().age) {
            after = firstYounger(oldest, cell);
            lastReturned = cell;
        }
        cell.previous = after.previous;
        cell.next = after;
        after.previous.next = cell;
        after.previous = cell;
        if (item.age < oldest.item().age) {
            unchain(oldest);
            push(cell);
        }
    }

    private TableSlot firstYounger(TableSlot oldest, TableSlot cell) {
        IndexedItem item = cell.item();
        TableSlot hint = lastReturned;
        boolean useful = hint != null && hint.item().age < item.age && sameKey(hint.item().fields, item.fields);
        TableSlot at = useful ? requireNonNull(hint) : oldest;
        while (at.item().age < item.age) {
            at = at.next;
        }
        return at;
    }

    void remove(TableSlot cell) {
        if (cell == lastReturned) {
            lastReturned = null;
        }
        if (cell.next == cell) {
            unchain(cell);
            if (--keys < buckets.length >> 4) {
                resize(buckets.length / 4);
            }
            return;
        }
        if (unchain(cell)) {
            push(cell.next);
        }
        cell.previous.next = cell.next;
        cell.next.previous = cell.previous;
        // Whoever still holds the item must not keep its old neighbours alive.
        cell.previous = cell;
        cell.next = cell;
    }

    private @Nullable TableSlot find(Object[] fields, int hash) {
        TableSlot cell = buckets[hash & (buckets.length - 1)];
        while (cell != null && !(cell.hash == hash && sameKey(cell.item().fields, fields))) {
            cell = cell.chain;
        }
        return cell;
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

    private void push(TableSlot cell) {
        int slot = cell.hash & (buckets.length - 1);
        cell.chain = buckets[slot];
        buckets[slot] = cell;
    }

    /** Takes a cell out of its bucket's chain, and says whether it was there. */
    private boolean unchain(TableSlot cell) {
        int slot = cell.hash & (buckets.length - 1);
        TableSlot before = null;
        for (TableSlot at = buckets[slot]; at != null; before = at, at = at.chain) {
            if (at == cell) {
                if (before == null) {
                    buckets[slot] = cell.chain;
                } else {
                    before.chain = cell.chain;
                }
                cell.chain = null;
                return true;
            }
        }
        return false;
    }

    private void resize(int size) {
        @Nullable TableSlot[] old = buckets;
        buckets = new TableSlot[size];
        for (TableSlot first : old) {
            TableSlot cell = first;
            while (cell != null) {
                TableSlot following = cell.chain;
                push(cell);
                cell = following;
            }
        }
    }
}
