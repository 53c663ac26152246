package org.klaim.internal.node.tuples;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.klaim.internal.space.TupleStore;
import org.klaim.internal.space.Waiter;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * Templates at the localities of a node, indexed so that a tuple finds those that it matches and touches no other.
 *
 * @param <S> who has subscribed
 */
public final class Subscriptions<S> {
    private final Map<Loc, TupleStore<S>> byLocality = new HashMap<>();
    private long added;

    /** Subscribes to a template, and gives the way to unsubscribe. */
    public Runnable add(Loc where, TemplateValue pattern, S subscriber) {
        TupleStore<S> store = byLocality.computeIfAbsent(where, unused -> new TupleStore<>());
        Waiter<S> waiter = store.park(pattern, false, added++, subscriber);
        return () -> {
            store.unpark(waiter);
            if (store.isUnused()) {
                byLocality.remove(where);
            }
        };
    }

    /** Shows the action each subscriber whose template matches. It must not subscribe or unsubscribe. */
    public void forEachMatch(Loc where, TupleValue tupleValue, Consumer<S> action) {
        TupleStore<S> store = byLocality.get(where);
        if (store != null) {
            store.forEachReader(tupleValue, action);
        }
    }
}
