package org.klaim.internal.space;

import org.klaim.internal.value.TemplateValue;

/** A template parked in a {@link TupleStore} on behalf of someone. */
public final class Waiter<W> extends IndexedItem {
    private final W who;

    Waiter(TemplateValue pattern, long age, W who) {
        super(pattern.array(), age);
        this.who = who;
    }

    public W who() {
        return who;
    }
}
