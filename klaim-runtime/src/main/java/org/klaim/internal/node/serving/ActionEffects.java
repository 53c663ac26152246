package org.klaim.internal.node.serving;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.GiveBacks;
import org.klaim.internal.model.MatchOrder;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.tuples.NodeSpaces;
import org.klaim.internal.node.tuples.TrackedTuples;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.space.TupleStore;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** What each action does to a node's tuples, once it need wait for nothing. It answers and wakes nobody. */
record ActionEffects(NodeContext context, NodeSpaces<?> spaces, TrackedTuples tracked, Cursors cursors) {
    /** The tuple that a query or a claim would get now. One that can wait leaves a reserved tuple to its offer. */
    @Nullable
    StoredTuple match(Action.Directed action, boolean evenIfReserved) {
        StoredTuple oldest = oldestMatch(action, evenIfReserved);
        return oldest != null && context.spec.order() == MatchOrder.UNORDERED ? anyMatch(action, oldest) : oldest;
    }

    private @Nullable StoredTuple oldestMatch(Action.Directed action, boolean evenIfReserved) {
        if (action instanceof Action.Query query) {
            return query.verb().removes()
                    ? spaces.oldestTakeable(
                            query.target(),
                            query.pattern(),
                            evenIfReserved || !query.verb().waits())
                    : spaces.oldest(query.target(), query.pattern());
        }
        return spaces.oldestTakeable(action.target(), ((Action.Claim) action).pattern(), evenIfReserved);
    }

    private StoredTuple anyMatch(Action.Directed action, StoredTuple oldest) {
        TemplateValue pattern =
                action instanceof Action.Query query ? query.pattern() : ((Action.Claim) action).pattern();
        TupleStore<?> store = requireNonNull(spaces.find(action.target()));
        StoredTuple other =
                store.hasSeveral(pattern) ? store.matchAt(pattern, context.environment.matchDistance()) : oldest;
        boolean takes = !(action instanceof Action.Query query) || query.verb().removes();
        return takes && (other.isHeld() || other.isReserved()) ? oldest : other;
    }

    /**
     * Reads, takes or leases a matching tuple, as the action asks. At an ordered node that is the oldest, even one that
     * is on offer to someone else, who can have the given one instead.
     */
    ActionResult applyTo(Action.Directed action, StoredTuple match) {
        boolean ordered = context.spec.order() == MatchOrder.ORDERED;
        return applyToExactly(action, ordered ? requireNonNull(oldestMatch(action, true)) : match);
    }

    private ActionResult applyToExactly(Action.Directed action, StoredTuple entry) {
        if (action instanceof Action.Query query) {
            TupleTerms terms = query.verb().removes() ? tracked.take(query.target(), entry) : TupleTerms.NONE;
            return new ActionResult.Found(entry.tupleValue(), entry.age(), terms);
        }
        return tracked.claim(action.target(), entry, ((Action.Claim) action).leaseNanos());
    }

    /** A probe or a bulk action, which never waits for a match. */
    ActionResult probe(Action.Query query) {
        if (!query.verb().isBulk()) {
            StoredTuple match = match(query, true);
            return match == null ? ActionResult.MISSED : applyTo(query, match);
        }
        List<ActionResult.Found> matches = new ArrayList<>();
        for (StoredTuple entry : spaces.entries(query.target(), query.pattern())) {
            if (!entry.isHeld() || !query.verb().removes()) {
                matches.add((ActionResult.Found) applyToExactly(query, entry));
            }
        }
        return new ActionResult.FoundAll(matches);
    }

    ActionResult add(Loc where, TupleValue tupleValue, TupleTerms terms) {
        tracked.add(where, tupleValue, context.nextNumber(), terms);
        return ActionResult.DONE;
    }

    ActionResult put(Action.Put put) {
        put.entries().forEach(entry -> add(put.target(), entry.tupleValue(), entry.terms()));
        return ActionResult.DONE;
    }

    ActionResult settle(Action.Settle settle) {
        if (tracked.isOpen(settle.claim())) {
            tracked.settle(settle);
            return ActionResult.DONE;
        }
        boolean repeated = settle.how() == Action.Settlement.COMMIT && tracked.isCommitted(settle.claim());
        return repeated ? ActionResult.DONE : ActionResult.MISSED;
    }

    ActionResult giveBack(Action.GiveBack back) {
        ActionResult.Found found = back.found();
        if (spaces.predatesClear(found.age())) {
            return ActionResult.MISSED;
        }
        tracked.add(back.target(), found.tupleValue(), found.age(), found.terms());
        return ActionResult.DONE;
    }

    ActionResult close(Action.CloseCursor close) {
        cursors.close(close.cursor());
        return ActionResult.DONE;
    }

    /** Returns what a result took, if there is one. */
    ActionResult undo(Loc where, @Nullable ActionResult taken) {
        if (taken == null) {
            return ActionResult.MISSED;
        }
        for (Action.Directed back : GiveBacks.ofTaken(where, taken)) {
            switch (back) {
                case Action.GiveBack tuple -> giveBack(tuple);
                case Action.Settle lease -> settle(lease);
                default -> close((Action.CloseCursor) back);
            }
        }
        return ActionResult.DONE;
    }

    /** Drops the oldest match, or any tuple if there is no template, and says whether there was one. Held tuples stay. */
    boolean lose(Loc where, @Nullable TemplateValue pattern) {
        List<StoredTuple> entries = victims(where, pattern);
        if (!entries.isEmpty()) {
            tracked.take(where, pattern == null ? any(entries) : entries.getFirst());
        }
        return !entries.isEmpty();
    }

    /** Doubles a match, and says whether there was one. In an ordered line, only the youngest has room behind it. */
    boolean duplicate(Loc where, @Nullable TemplateValue pattern) {
        List<StoredTuple> entries = victims(where, pattern);
        if (!entries.isEmpty()) {
            StoredTuple original = context.spec.order() == MatchOrder.ORDERED ? entries.getLast() : any(entries);
            add(where, original.tupleValue(), TupleTerms.NONE);
        }
        return !entries.isEmpty();
    }

    private List<StoredTuple> victims(Loc where, @Nullable TemplateValue pattern) {
        return spaces.entries(where, pattern).stream()
                .filter(entry -> !entry.isHeld())
                .toList();
    }

    private StoredTuple any(List<StoredTuple> entries) {
        return entries.get(context.environment.random().nextInt(entries.size()));
    }
}
