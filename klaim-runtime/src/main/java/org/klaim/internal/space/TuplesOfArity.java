package org.klaim.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.TemplateValue;

/** The tuples of one length, in order of age, with a {@link TemplateIndex} for each shape of template in use. */
@SuppressWarnings("ReferenceEquality") // Indexes are compared as links.
final class TuplesOfArity {
    /** Every index costs memory and time for each tuple, so idle ones make way past this number. */
    private static final int MOST_INDEXES = 16;

    final int arity;

    private TemplateIndex[] indexes = {};
    private @Nullable StoredTuple head;
    private @Nullable StoredTuple tail;
    private long built;

    /** Those that came back after younger ones, apart from the list so that it stays in order of age. */
    private final NavigableSet<StoredTuple> returned = new TreeSet<>(Comparator.comparingLong(StoredTuple::age));

    TuplesOfArity(int arity) {
        this.arity = arity;
    }

    void add(StoredTuple entry) {
        if (tail != null && entry.age < tail.age) {
            returned.add(entry);
        } else {
            join(tail, entry);
            join(entry, null);
        }
        for (TemplateIndex index : indexes) {
            if (index.admits(entry.fields)) {
                index.tuples.add(entry);
            }
        }
    }

    void remove(StoredTuple entry) {
        if (entry.before == null && entry != head) {
            returned.remove(entry);
        } else {
            join(entry.before, entry.after);
            entry.before = null;
            entry.after = null;
        }
        entry.leaveTables();
    }

    private void join(@Nullable StoredTuple first, @Nullable StoredTuple second) {
        if (first == null) {
            head = second;
        } else {
            first.after = second;
        }
        if (second == null) {
            tail = first;
        } else {
            second.before = first;
        }
    }

    void collect(List<StoredTuple> into) {
        for (StoredTuple entry = head; entry != null; entry = entry.after) {
            into.add(entry);
        }
        into.addAll(returned);
    }

    long oldestAge() {
        return Math.min(
                head == null ? Long.MAX_VALUE : head.age, returned.isEmpty() ? Long.MAX_VALUE : returned.first().age);
    }

    void forEachReader(Object[] tuple, Consumer<IndexedItem> action) {
        for (TemplateIndex index : indexes) {
            TableSlot oldest = !index.readers.isEmpty() && index.admits(tuple) ? index.readers.oldest(tuple) : null;
            if (oldest != null) {
                for (TableSlot slot = oldest; slot != null; slot = slot.younger(oldest)) {
                    action.accept(slot.item());
                }
            }
        }
    }

    /** The oldest waiter of one kind whose template matches the tuple. */
    @Nullable
    IndexedItem oldestWaiter(Object[] tuple, boolean takers) {
        IndexedItem best = null;
        for (TemplateIndex index : indexes) {
            FieldHashTable table = takers ? index.takers : index.readers;
            TableSlot slot = !table.isEmpty() && index.admits(tuple) ? table.oldest(tuple) : null;
            if (slot != null && (best == null || slot.item().age < best.age)) {
                best = slot.item();
            }
        }
        return best;
    }

    /** The index for a template, built in one pass the first time that its shape is seen. */
    TemplateIndex index(TemplateValue pattern) {
        for (TemplateIndex index : indexes) {
            if (index.serves(pattern.array())) {
                // A write on every look-up would pass the index back and forth between the cores' caches.
                if (index.lastUsed != built) {
                    index.lastUsed = built;
                }
                return index;
            }
        }
        return build(pattern);
    }

    private TemplateIndex build(TemplateValue pattern) {
        if (indexes.length >= MOST_INDEXES) {
            Arrays.stream(indexes)
                    .filter(index -> !index.hasWaiters())
                    .min(Comparator.comparingLong(index -> index.lastUsed))
                    .ifPresent(this::drop);
        }
        TemplateIndex index = new TemplateIndex(pattern);
        index.lastUsed = built++;
        List<StoredTuple> entries = new ArrayList<>();
        collect(entries);
        entries.removeIf(entry -> !index.admits(entry.fields));
        entries.sort(Comparator.comparingLong(StoredTuple::age));
        entries.forEach(index.tuples::add);
        indexes = Arrays.copyOf(indexes, indexes.length + 1);
        indexes[indexes.length - 1] = index;
        return index;
    }

    private void drop(TemplateIndex unused) {
        indexes = Arrays.stream(indexes).filter(index -> index != unused).toArray(TemplateIndex[]::new);
        for (StoredTuple entry = head; entry != null; entry = entry.after) {
            entry.forget(unused.tuples);
        }
        returned.forEach(entry -> entry.forget(unused.tuples));
    }
}
