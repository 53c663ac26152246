package org.klaim.internal.space;

/**
 * What a {@link FieldHashTable} holds: the fields of a tuple or template, and a place in line.
 *
 * <p>Most items are in one table, so an item is its own first cell. That saves an object, and a cache miss on each look-up.
 */
@SuppressWarnings("ReferenceEquality") // Tables and cells are compared as links.
abstract class IndexedItem extends TableSlot {
    final Object[] fields;
    final long age;

    IndexedItem(Object[] fields, long age) {
        super(null);
        this.fields = fields;
        this.age = age;
    }

    /** A cell of this item that is in no table. */
    final TableSlot spareCell() {
        if (table == null) {
            return this;
        }
        TableSlot cell = new TableSlot(this);
        cell.sibling = sibling;
        sibling = cell;
        return cell;
    }

    final void leaveTables() {
        for (TableSlot cell = this; cell != null; cell = cell.sibling) {
            if (cell.table != null) {
                cell.table.remove(cell);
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
        for (TableSlot cell = this; cell != null; cell = cell.sibling) {
            if (cell.sibling != null && cell.sibling.table == dropped) {
                cell.sibling = cell.sibling.sibling;
            }
        }
    }
}
