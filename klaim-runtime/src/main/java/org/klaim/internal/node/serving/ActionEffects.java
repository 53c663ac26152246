package org.klaim.internal.node.serving;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.GiveBacks;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.tuples.NodeSpaces;
import org.klaim.internal.node.tuples.TrackedTuples;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** What each action does to a node's tuples, once it need wait for nothing. It answers and wakes nobody. */
record ActionEffects(NodeContext context, NodeSpaces<?> spaces, TrackedTuples tracked, Cursors cursors) {
    /** The tuple that a query or a claim would get now. One that can wait leaves a reserved tuple to its offer. */
    @Nullable
    StoredTuple match(Action.Directed action, boolean evenIfReserved) {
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

    /** Reads, takes or leases a matching tuple, as the action asks. */
    ActionResult applyTo(Action.Directed action, StoredTuple entry) {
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
                matches.add((ActionResult.Found) applyTo(query, entry));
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
        List<StoredTuple> entries = spaces.entries(where, pattern).stream()
                .filter(entry -> !entry.isHeld())
                .toList();
        if (!entries.isEmpty()) {
            tracked.take(
                    where,
                    entries.get(pattern == null ? context.environment.random().nextInt(entries.size()) : 0));
        }
        return !entries.isEmpty();
    }
}
