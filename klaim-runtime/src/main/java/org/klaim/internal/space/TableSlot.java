package org.klaim.internal.space;

import org.jspecify.annotations.Nullable;

/** One item's place in one {@link FieldHashTable}. */
@SuppressWarnings("ReferenceEquality") // Slots are links.
class TableSlot {
    /** Null while the slot is in no table. */
    @Nullable
    FieldHashTable table;

    int hash;

    /** The item's slot in another table. */
    @Nullable
    TableSlot sibling;

    /** The next key in the same bucket; only the oldest slot of a key has one. */
    @Nullable
    TableSlot chain;

    // The ring of slots with the same key, by age.
    TableSlot previous = this;
    TableSlot next = this;

    private final @Nullable IndexedItem item;

    /** @param item null if this slot is the item itself */
    TableSlot(@Nullable IndexedItem item) {
        this.item = item;
    }

    final IndexedItem item() {
        return item != null ? item : (IndexedItem) this;
    }

    /** The next younger slot with this key; null after the youngest. */
    final @Nullable TableSlot younger(TableSlot oldest) {
        return next == oldest ? null : next;
    }
}
