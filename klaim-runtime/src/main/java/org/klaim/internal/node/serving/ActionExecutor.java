package org.klaim.internal.node.serving;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.tuples.ClaimLeases;
import org.klaim.internal.node.tuples.NodeSpaces;
import org.klaim.internal.node.tuples.TupleObserver;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.space.TupleStore;
import org.klaim.internal.space.Waiter;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * Performs actions on a node's spaces, for local and remote callers alike.
 *
 * <p>Reach is tested here, at the moment of the effect, so an action is one atomic step however long its request
 * travelled. A request that cannot go on waits in one of four places: {@code unreachable} for reach, the {@link CapacityWaiters},
 * its space for a match, or among the {@link TupleOffers}.
 */
public final class ActionExecutor {
    /** How the executor reaches the rest of its node. */
    public interface Callers {
        /** An action has taken effect, or has been withdrawn or refused. */
        void answer(PendingAction request, ActionResult result);

        /** Starts a process, or throws an {@link IllegalArgumentException} that says why not. */
        void start(Loc where, Code code);
    }

    public final NodeSpaces<PendingAction> spaces;
    public final ClaimLeases leases;

    private final NodeContext context;
    private final Callers callers;
    private final CapacityWaiters capacity;
    private final TupleOffers offers;
    private final WaitQueues unreachable = new WaitQueues();

    /** What a stopped node leaves unanswered, so that the caller tries again when the node is back. */
    private final WaitQueues.Fifo forNextLife = new WaitQueues.Fifo(() -> {});

    public ActionExecutor(NodeContext context, Journal journal, TupleObserver observer, Callers callers) {
        this.context = context;
        this.callers = callers;
        spaces = new NodeSpaces<>(context, journal, observer);
        leases = new ClaimLeases(context, journal, spaces, this::freed);
        offers = new TupleOffers(context, this::freed);
        capacity = new CapacityWaiters(context, spaces, leases);
    }

    public void serve(PendingAction request) {
        if (unreachable.isQueued(request)) {
            awaitReach(request);
        } else if (checkReach(request)) {
            perform(request);
        }
        admitWaiting();
    }

    /** The short way for a local caller: the result, or null if the action needs a {@link PendingAction}. */
    @Nullable
    public ActionResult attempt(Loc from, Action.Directed action) {
        if (!unreachable.isEmpty() || context.obstacle(from, action) != null) {
            return null;
        }
        ActionResult result = null;
        if (action instanceof Action.Out(Loc where, TupleValue tupleValue) && capacity.hasFreePlace()) {
            put(where, tupleValue);
            result = ActionResult.DONE;
        } else if (action instanceof Action.Query query && !query.verb().isBulk()) {
            StoredTuple match = match(query);
            if (match != null) {
                result = applyTo(query, match);
            } else if (!query.verb().waits()) {
                result = ActionResult.MISSED;
            }
        }
        admitWaiting();
        return result;
    }

    /** Answers {@link ActionResult#WITHDRAWN} if the request still waits here. */
    public void withdraw(PendingAction request) {
        WaitQueues.Fifo queue = request.queue;
        Waiter<PendingAction> waiter = request.waiter;
        TupleOffers.Offer offer = request.offer;
        if (queue != null) {
            queue.remove(request);
        } else if (waiter != null) {
            unpark(request, waiter);
        } else if (offer != null) {
            request.offer = null;
            offers.passOn(request, offer);
        } else {
            return;
        }
        callers.answer(request, ActionResult.WITHDRAWN);
        admitWaiting();
    }

    void accepted(RemoteRequest remote) {
        TupleOffers.Offer offer = remote.offer;
        if (offer == null) {
            return;
        }
        if (remote.mayBeKilled(context.snapshot)) {
            remote.ask(context.snapshot);
            return;
        }
        remote.offer = null;
        StoredTuple entry = offer.entry;
        if (!checkReach(remote)) {
            offers.passOn(remote, offer);
        } else if (entry == null && remote.action instanceof Action.Query query) {
            probe(remote, query);
        } else if (entry == null) {
            perform(remote);
        } else {
            offers.unreserve(offer);
            if (entry.isPresent()) {
                callers.answer(remote, applyTo(remote.directed(), entry));
            } else {
                perform(remote);
            }
        }
        admitWaiting();
    }

    /** Looks again at all that waits for reach or room. */
    public void retry() {
        unreachable.release(request -> context.obstacle(request.from, request.directed()) == null, request -> {
            if (checkReach(request)) {
                perform(request);
            }
        });
        admitWaiting();
    }

    /** Adds a new tuple, room or not. */
    public void put(Loc where, TupleValue tupleValue) {
        wake(where, spaces.add(where, tupleValue, context.nextNumber()));
    }

    public void clear() {
        leases.clear();
        spaces.clear();
    }

    /** Drops the oldest match, or any tuple if there is no template, and says whether there was one. */
    public boolean lose(Loc where, @Nullable TemplateValue pattern) {
        List<StoredTuple> entries = spaces.entries(where, pattern);
        if (entries.isEmpty()) {
            return false;
        }
        spaces.remove(
                where,
                entries.get(pattern == null ? context.environment.random().nextInt(entries.size()) : 0));
        return true;
    }

    /** Says whether a request can take effect now. If not, it has been queued or answered. */
    private boolean checkReach(PendingAction request) {
        if (request instanceof RemoteRequest remote && remote.isOrphaned(context.snapshot)) {
            callers.answer(request, ActionResult.WITHDRAWN);
            return false;
        }
        if (context.obstacle(request.from, request.directed()) != null) {
            awaitReach(request);
            return false;
        }
        return true;
    }

    private void awaitReach(PendingAction request) {
        markWaited(request);
        unreachable.add(request);
    }

    private void perform(PendingAction request) {
        if (request instanceof RemoteRequest remote && remote.delivers() && remote.mayBeKilled(context.snapshot)) {
            offers.make(remote, null);
            return;
        }
        switch (request.directed()) {
            case Action.Out(Loc where, TupleValue tupleValue) -> {
                if (capacity.hasFreePlace()) {
                    add(request, where, tupleValue, context.nextNumber());
                } else {
                    capacity.await(request);
                }
            }
            case Action.Query query -> {
                if (query.verb().waits()) {
                    matchOrWait(request, query.pattern(), query.verb().removes());
                } else if (query.verb().removes()
                        && request instanceof RemoteRequest remote
                        && remote.mayBeDead(context.snapshot)) {
                    offers.make(remote, null);
                } else {
                    probe(request, query);
                }
            }
            case Action.Claim claim -> matchOrWait(request, claim.pattern(), true);
            case Action.Eval(Loc where, Code code) -> {
                if (context.stopped) {
                    forNextLife.add(request);
                } else {
                    callers.answer(request, start(where, code));
                }
            }
            case Action.Settle settle -> settle(request, settle);
            case Action.GiveBack(Loc where, ActionResult.Found found) -> {
                if (spaces.predatesClear(found.age())) {
                    callers.answer(request, ActionResult.MISSED);
                } else {
                    add(request, where, found.tupleValue(), found.age());
                }
            }
        }
    }

    private void add(PendingAction request, Loc where, TupleValue tupleValue, long age) {
        StoredTuple entry = spaces.add(where, tupleValue, age);
        callers.answer(request, ActionResult.DONE);
        wake(where, entry);
    }

    private ActionResult start(Loc where, Code code) {
        try {
            callers.start(where, code);
            return ActionResult.DONE;
        } catch (IllegalArgumentException refusal) {
            return new ActionResult.Refused(String.valueOf(refusal.getMessage()));
        }
    }

    /** A probe or a bulk action, which never waits for a match. */
    private void probe(PendingAction request, Action.Query query) {
        if (!query.verb().isBulk()) {
            StoredTuple match = match(query);
            callers.answer(request, match == null ? ActionResult.MISSED : applyTo(query, match));
            return;
        }
        List<ActionResult.Found> matches = new ArrayList<>();
        for (StoredTuple entry : spaces.entries(query.target(), query.pattern())) {
            matches.add((ActionResult.Found) applyTo(query, entry));
        }
        callers.answer(request, new ActionResult.FoundAll(matches));
    }

    /** An {@code in}, {@code read} or {@code claim}. */
    private void matchOrWait(PendingAction request, TemplateValue pattern, boolean takes) {
        StoredTuple match = match(request.directed().target(), pattern, takes);
        if (match != null) {
            deliverOrOffer(request, match, takes);
        } else {
            context.waits++;
            markWaited(request);
            request.waiter = spaces.park(request.directed().target(), pattern, takes, request.arrival, request);
        }
    }

    /** The last look of a local taker whose time is up, at a tuple that it had left to an offer. */
    public void takeReserved(PendingAction request) {
        Waiter<PendingAction> waiter = request.waiter;
        if (waiter == null || context.obstacle(request.from, request.directed()) != null) {
            return;
        }
        TemplateValue pattern = request.action instanceof Action.Claim claim
                ? claim.pattern()
                : ((Action.Query) request.action).pattern();
        StoredTuple match = match(request.directed().target(), pattern, false);
        if (match != null) {
            unpark(request, waiter);
            callers.answer(request, applyTo(request.directed(), match));
            admitWaiting();
        }
    }

    private @Nullable StoredTuple match(Action.Query query) {
        return match(query.target(), query.pattern(), query.verb() == Action.Verb.IN);
    }

    private @Nullable StoredTuple match(Loc where, TemplateValue pattern, boolean unreserved) {
        TupleStore<PendingAction> store = spaces.find(where);
        if (store == null) {
            return null;
        }
        return unreserved ? store.oldestUnreserved(pattern) : store.oldest(pattern);
    }

    private void deliverOrOffer(PendingAction request, StoredTuple entry, boolean takes) {
        if (takes && request instanceof RemoteRequest remote && remote.mayBeDead(context.snapshot)) {
            offers.make(remote, entry);
        } else {
            callers.answer(request, applyTo(request.directed(), entry));
        }
    }

    /** Reads, takes or leases a matching tuple, as the action asks. */
    private ActionResult applyTo(Action.Directed action, StoredTuple entry) {
        if (action instanceof Action.Claim claim) {
            return leases.grant(claim.target(), entry, claim.leaseNanos());
        }
        if (((Action.Query) action).verb().removes()) {
            spaces.remove(action.target(), entry);
        }
        return new ActionResult.Found(entry.tupleValue(), entry.age());
    }

    private void freed(Loc where, StoredTuple entry) {
        wake(where, entry);
        admitWaiting();
    }

    /** Shows a tuple to all readers that wait for it, then to takers, oldest first, until one has it. */
    private void wake(Loc where, StoredTuple entry) {
        wake(where, entry, false);
        wake(where, entry, true);
    }

    private void wake(Loc where, StoredTuple entry, boolean takers) {
        TupleStore<PendingAction> store = spaces.find(where);
        while (store != null && entry.isPresent() && !entry.isReserved()) {
            Waiter<PendingAction> waiter = store.oldestWaiter(entry, takers);
            if (waiter == null) {
                return;
            }
            PendingAction request = waiter.who();
            unpark(request, waiter);
            if (checkReach(request)) {
                deliverOrOffer(request, entry, takers);
            }
        }
    }

    private void settle(PendingAction request, Action.Settle settle) {
        long claim = settle.claim();
        if (!leases.isOpen(claim)) {
            boolean repeated = settle.how() == Action.Settlement.COMMIT && leases.isCommitted(claim);
            callers.answer(request, repeated ? ActionResult.DONE : ActionResult.MISSED);
            return;
        }
        switch (settle.how()) {
            case RENEW -> leases.renew(claim);
            case RELEASE -> leases.release(claim);
            case COMMIT -> {
                commit(request, settle);
                return;
            }
        }
        callers.answer(request, ActionResult.DONE);
    }

    private void commit(PendingAction request, Action.Settle settle) {
        if (!capacity.fits(settle)) {
            capacity.await(request);
            return;
        }
        leases.commit(settle.claim());
        List<StoredTuple> entries = new ArrayList<>();
        settle.results()
                .forEach(tupleValue -> entries.add(spaces.add(settle.target(), tupleValue, context.nextNumber())));
        callers.answer(request, ActionResult.DONE);
        entries.forEach(entry -> wake(settle.target(), entry));
    }

    /** Lets in those who wait for room. Every way into the executor ends with it. */
    private void admitWaiting() {
        for (PendingAction next = capacity.next(); next != null; next = capacity.next()) {
            if (checkReach(next)) {
                perform(next);
            }
        }
    }

    private void unpark(PendingAction request, Waiter<PendingAction> waiter) {
        spaces.unpark(request.directed().target(), waiter);
        request.waiter = null;
    }

    private static void markWaited(PendingAction request) {
        if (request instanceof RemoteRequest remote) {
            remote.hasWaited = true;
        }
    }
}
