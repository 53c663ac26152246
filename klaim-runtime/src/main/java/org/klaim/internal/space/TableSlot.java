package org.klaim.internal.space;

import org.jspecify.annotations.Nullable;

/** One item's place in one {@link FieldHashTable}. */
@SuppressWarnings("ReferenceEquality") // Cells are links.
class TableSlot {
    /** Null while the cell is in no table. */
    @Nullable
    FieldHashTable table;

    int hash;

    /** The item's cell in another table. */
    @Nullable
    TableSlot sibling;

    /** The next key in the same bucket; only the oldest cell of a key has one. */
    @Nullable
    TableSlot chain;

    // The ring of cells with the same key, by age.
    TableSlot previous = this;
    TableSlot next = this;

    private final @Nullable IndexedItem item;

    /** @param item null if this cell is the item itself */
    TableSlot(@Nullable IndexedItem item) {
        this.item = item;
    }

    final IndexedItem item() {
        return item != null ? item : (IndexedItem) this;
    }

    /** The next younger cell with this key; null after the youngest. */
    final @Nullable TableSlot younger(TableSlot oldest) {
        return next == oldest ? null : next;
    }
}
