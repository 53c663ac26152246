package org.klaim.check.internal.moves;

import java.util.ArrayList;
import java.util.List;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.LateRequests;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.check.internal.state.StateFact.ArrivalOrder.Place;
import org.klaim.check.internal.state.TupleStatus;
import org.klaim.internal.model.Link;

/** A state that a move is changing. It keeps the order of an ordered node's tuples in step with the tuples. */
final class NextState {
    /** The oldest copy of a tuple, in place of a position. */
    static final int OLDEST = -1;

    private enum Operation {
        APPEND,
        REMOVE,
        DUPLICATE,
        REPLACE,
        VACATE,
        REFILL,
        CLOSE_VACANCY
    }

    private final NetConstants constants;
    private final FactMultiset.Draft facts;

    NextState(NetConstants constants, FactMultiset state) {
        this.constants = constants;
        facts = state.draft();
    }

    /** For the facts that are no tuples. */
    FactMultiset.Draft facts() {
        return facts;
    }

    void add(StateFact fact) {
        facts.add(constants.intern(fact));
    }

    void add(StepOutcome outcome) {
        FactMultiset added = outcome.added();
        for (int i = 0; i < added.size(); i++) {
            InternedFact item = added.get(i);
            if (item.fact() instanceof StateFact.OrphanedRequests orphaned) {
                addOrphaned(item, orphaned);
            } else {
                facts.add(item, added.count(i));
            }
        }
        for (int i = 0; i < outcome.queued().size(); i++) {
            reorder(Operation.APPEND, outcome.queued().get(i), OLDEST);
        }
    }

    void take(InternedFact tuple, int position) {
        facts.remove(tuple);
        reorder(Operation.REMOVE, tuple, position);
    }

    /** The copy stands right behind its original, so that a channel that repeats a message does not also reorder. */
    void duplicate(InternedFact tuple, int position) {
        InternedFact copy = constants.intern(((StateFact.Stored) tuple.fact()).with(TupleStatus.PLAIN));
        facts.add(copy);
        reorder(Operation.DUPLICATE, tuple, position, copy);
    }

    void put(StateFact.Stored tuple) {
        InternedFact added = constants.intern(tuple);
        facts.add(added);
        reorder(Operation.APPEND, added, OLDEST);
    }

    /** Gives a tuple another status. It keeps its place. */
    void change(InternedFact tuple, int position, TupleStatus status) {
        InternedFact changed = constants.intern(((StateFact.Stored) tuple.fact()).with(status));
        facts.remove(tuple).add(changed);
        reorder(Operation.REPLACE, tuple, position, changed);
    }

    /** Takes a tuple that may come back to its place. */
    void borrow(InternedFact tuple) {
        facts.remove(tuple);
        reorder(Operation.VACATE, tuple, OLDEST);
    }

    void putBack(InternedFact tuple, int position) {
        facts.add(tuple);
        reorder(Operation.REFILL, tuple, position);
    }

    /** A borrowed tuple will not come back. */
    void writeOff(InternedFact tuple, int position) {
        reorder(Operation.CLOSE_VACANCY, tuple, position);
    }

    void changeLink(Link link, boolean add) {
        InternedFact opposite = constants.intern(new StateFact.LinkChange(link, !add));
        if (facts.has(opposite)) {
            facts.remove(opposite);
        } else {
            add(new StateFact.LinkChange(link, add));
        }
    }

    /** Uses one unit of a {@link StateFact.RemainingBudget} that has been removed. */
    void addRestOf(StateFact.RemainingBudget budget) {
        if (budget.left() > 1) {
            add(new StateFact.RemainingBudget(budget.budget(), budget.left() - 1, budget.among()));
        }
    }

    FactMultiset finish() {
        return facts.finish();
    }

    /** Equal sets of orphaned requests merge, for the reason that {@link LateRequests} gives. */
    private void addOrphaned(InternedFact item, StateFact.OrphanedRequests orphaned) {
        LateRequests repeated = orphaned.lateRequests().repeated();
        InternedFact merged =
                repeated == null ? null : constants.intern(new StateFact.OrphanedRequests(orphaned.from(), repeated));
        if (merged != null && facts.has(merged)) {
            return;
        }
        if (merged != null && facts.has(item)) {
            facts.remove(item).add(merged);
        } else {
            facts.add(item);
        }
    }

    private void reorder(Operation operation, InternedFact tuple, int position) {
        reorder(operation, tuple, position, tuple);
    }

    private void reorder(Operation operation, InternedFact tuple, int position, InternedFact replacement) {
        StateFact.Stored stored = (StateFact.Stored) tuple.fact();
        if (!constants.isOrdered(stored.where())) {
            return;
        }
        InternedFact before = facts.first(
                StateFact.Kind.ARRIVAL_ORDER,
                order -> ((StateFact.ArrivalOrder) order)
                        .covers(stored.where(), stored.tupleValue().size()));
        List<Place> places = new ArrayList<>();
        if (before != null) {
            facts.remove(before);
            places.addAll(((StateFact.ArrivalOrder) before.fact()).places());
        }
        int at = position == OLDEST && operation != Operation.APPEND ? places.indexOf(place(tuple)) : position;
        switch (operation) {
            case APPEND -> places.add(place(tuple));
            case REMOVE, CLOSE_VACANCY -> places.remove(at);
            case DUPLICATE -> places.add(at + 1, place(replacement));
            case VACATE -> places.set(at, new Place(stored, true));
            case REFILL, REPLACE -> places.set(at, place(replacement));
        }
        if (!places.isEmpty()) {
            add(new StateFact.ArrivalOrder(List.copyOf(places)));
        }
    }

    /** All the orders that hold a tuple share one place for it. */
    private static Place place(InternedFact tuple) {
        Place known = tuple.cached(Place.class, Place.class);
        return known != null ? known : tuple.cache(Place.class, new Place((StateFact.Stored) tuple.fact(), false));
    }
}
