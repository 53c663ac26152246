package org.klaim.internal.space;

/**
 * What a {@link FieldHashTable} holds: the fields of a tuple or template, and a place in line.
 *
 * <p>Most items are in one table, so an item is its own first slot. That saves an object, and a cache miss on each look-up.
 */
@SuppressWarnings("ReferenceEquality") // Tables and slots are compared as links.
abstract class IndexedItem extends TableSlot {
    final Object[] fields;
    final long age;

    IndexedItem(Object[] fields, long age) {
        super(null);
        this.fields = fields;
        this.age = age;
    }

    /** A slot of this item that is in no table. */
    final TableSlot spareSlot() {
        if (table == null) {
            return this;
        }
        TableSlot slot = new TableSlot(this);
        slot.sibling = sibling;
        sibling = slot;
        return slot;
    }

    final void leaveTables() {
        for (TableSlot slot = this; slot != null; slot = slot.sibling) {
            if (slot.table != null) {
                slot.table.remove(slot);
            }
        }
    }

    /** Lets go of a table that is being dropped whole. */
    final void forget(FieldHashTable dropped) {
        if (table == dropped) {
            table = null;
            chain = null;
            previous = this;
            next = this;
        }
        for (TableSlot slot = this; slot != null; slot = slot.sibling) {
            if (slot.sibling != null && slot.sibling.table == dropped) {
                slot.sibling = slot.sibling.sibling;
            }
        }
    }
}
