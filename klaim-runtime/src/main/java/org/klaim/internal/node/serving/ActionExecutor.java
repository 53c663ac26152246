package org.klaim.internal.node.serving;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.node.context.Journal;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.context.Timers;
import org.klaim.internal.node.tuples.NodeSpaces;
import org.klaim.internal.node.tuples.TrackedTuples;
import org.klaim.internal.node.tuples.TupleObserver;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.space.TupleStore;
import org.klaim.internal.space.Waiter;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * Decides when each action on a node's spaces takes effect, for local and remote callers alike.
 *
 * <p>Reach is tested here, at the moment of the effect, so an action is one atomic step however long its request
 * travelled. A request that cannot go on waits in one place: for reach, among the {@link CapacityWaiters}, in its space for
 * a match, among the {@link TupleOffers} or the {@link AbsenceWaiters}, or at one of the {@link Cursors}. An action is
 * answered first, and {@link #wakeWaiters} then serves those that it has let go on, before any newcomer.
 */
public final class ActionExecutor {
    /** How the executor reaches the rest of its node. */
    public interface Callers {
        /** An action has taken effect, or has been withdrawn or refused. */
        void answer(PendingAction request, ActionResult result);

        /** Starts a process, or throws an {@link IllegalArgumentException} that says why not. */
        void start(Loc where, Code code);

        /** Begins an action on attributes, or repeats it for good, and gives the way to call it off. */
        Runnable delegate(Loc where, Action.Guarded action, boolean repeats, Consumer<ActionResult> results);
    }

    private record Appearance(Loc where, StoredTuple entry) {}

    public final NodeSpaces<PendingAction> spaces;
    public final TrackedTuples tracked;
    public final IdempotencyKeys keys;
    private final NodeContext context;
    private final Callers callers;
    private final ActionEffects effects;
    private final CapacityWaiters capacity;
    private final TupleOffers offers;
    private final AbsenceWaiters absences;
    private final Cursors cursors;
    private final WaitQueues unreachable = new WaitQueues();

    /** Tuples that have become available, and that those who wait for a match have not been shown yet. */
    private final Deque<Appearance> appeared = new ArrayDeque<>(0);

    /** What a stopped node leaves unanswered, so that the caller tries again when the node is back. */
    private final WaitQueues.Fifo forNextLife = new WaitQueues.Fifo(() -> {});

    public ActionExecutor(NodeContext context, Journal journal, TupleObserver observer, Callers callers) {
        this.context = context;
        this.callers = callers;
        TrackedTuples.Listener listener = new Wakeups();
        spaces = new NodeSpaces<>(context, journal, observer);
        tracked = new TrackedTuples(context, journal, spaces, listener);
        offers = new TupleOffers(context, listener);
        capacity = new CapacityWaiters(context, spaces, tracked);
        absences = new AbsenceWaiters(spaces);
        cursors = new Cursors(context, spaces);
        keys = new IdempotencyKeys(context, journal, this::stopWaiting);
        effects = new ActionEffects(context, spaces, tracked, cursors);
    }

    public void serve(PendingAction request) {
        ActionResult refusal = request.key == null ? null : keys.admit(request, request.key);
        if (refusal != null) {
            callers.answer(request, refusal);
        } else if (unreachable.isQueued(request)) {
            awaitReach(request);
        } else {
            resume(request);
        }
        wakeWaiters();
    }

    /** The short way for a local caller: the result, or null if it needs a {@link PendingAction}. {@link #wakeWaiters} must follow. */
    public @Nullable ActionResult attempt(Loc from, Action.Directed action) {
        if (!unreachable.isEmpty() || context.obstacle(from, action) != null) {
            return null;
        }
        return action instanceof Action.Keyed keyed ? attemptKeyed(keyed) : attempt(action);
    }

    private @Nullable ActionResult attemptKeyed(Action.Keyed keyed) {
        ActionResult result = keys.isNew(keyed.key()) ? attempt(keyed.action()) : null;
        if (result != null) {
            keys.remember(keyed.key(), result);
        }
        return result;
    }

    private @Nullable ActionResult attempt(Action.Directed action) {
        if (action instanceof Action.Out out) {
            return capacity.hasFreePlace() ? effects.add(out.target(), out.tupleValue(), TupleTerms.NONE) : null;
        }
        if (action instanceof Action.Query query && !query.verb().waits()) {
            return effects.probe(query);
        }
        StoredTuple match =
                action instanceof Action.Query || action instanceof Action.Claim ? effects.match(action, false) : null;
        return match == null ? null : effects.applyTo(action, match);
    }

    /** Answers {@link ActionResult#WITHDRAWN} if the request still waits here. */
    public void withdraw(PendingAction request) {
        if (request.isWaiting()) {
            stopWaiting(request);
            answer(request, ActionResult.WITHDRAWN);
            wakeWaiters();
        }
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
            answer(remote, effects.probe(query));
        } else {
            offers.unreserve(offer);
            if (entry != null && entry.isPresent()) {
                answer(remote, effects.applyTo(remote.directed(), entry));
                if (entry.isPresent()) {
                    // At an ordered node, an older tuple has come back and gone in its place.
                    appeared.add(new Appearance(remote.directed().target(), entry));
                }
            } else {
                perform(remote);
            }
        }
        wakeWaiters();
    }

    /** The last look of a local taker whose time is up, at a tuple that it had left to an offer. */
    public void takeReserved(PendingAction request) {
        if (request.waiter == null || context.obstacle(request.from, request.directed()) != null) {
            return;
        }
        StoredTuple match = effects.match(request.directed(), true);
        if (match != null) {
            stopWaiting(request);
            answer(request, effects.applyTo(request.directed(), match));
            wakeWaiters();
        }
    }

    /** Looks again at all that waits for reach or room. */
    public void retry() {
        unreachable.release(request -> context.obstacle(request.from, request.directed()) == null, request -> {
            resume(request);
            showAppeared();
        });
        wakeWaiters();
    }

    /** Adds a new tuple, room or not. */
    public void put(Loc where, TupleValue tupleValue) {
        effects.add(where, tupleValue, TupleTerms.NONE);
        showAppeared();
    }

    /** Drops all tuples, leases and remembered answers. */
    public void clear() {
        tracked.clear();
        spaces.clear();
        keys.clear();
    }

    /** Ends all watches and exports, as the node goes down. Their readers hear so once it is up again. */
    public void endCursors() {
        cursors.endAll();
    }

    /** Drops the oldest match, or any tuple if there is no template, and says whether there was one. */
    public boolean lose(Loc where, @Nullable TemplateValue pattern) {
        return effects.lose(where, pattern);
    }

    /** Adds a copy of a match, or of any tuple if there is no template, and says whether there was one, and room. */
    public boolean duplicate(Loc where, @Nullable TemplateValue pattern) {
        return capacity.hasFreePlace() && effects.duplicate(where, pattern);
    }

    private void resume(PendingAction request) {
        if (checkReach(request)) {
            perform(request);
        }
    }

    /** Says whether a request can take effect now. If not, it has been queued or answered. */
    private boolean checkReach(PendingAction request) {
        if (request instanceof RemoteRequest remote && remote.isOrphaned(context.snapshot)) {
            answer(request, ActionResult.WITHDRAWN);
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
        ActionResult result = request.key == null ? null : keys.earlierAnswer(request.key);
        if (result == null) {
            result = performOrWait(request);
        }
        if (result != null) {
            answer(request, result);
        }
    }

    /** Gives the result of an action that has reach, or null once the request waits for something else. */
    private @Nullable ActionResult performOrWait(PendingAction request) {
        if (request instanceof RemoteRequest remote && mustAskCaller(remote)) {
            offers.make(remote, null);
            return null;
        }
        return switch (request.directed()) {
            case Action.Out out ->
                capacity.checkRoom(request) ? effects.add(out.target(), out.tupleValue(), TupleTerms.NONE) : null;
            case Action.Query query ->
                query.verb().waits()
                        ? matchOrWait(request, query.pattern(), query.verb().removes())
                        : effects.probe(query);
            case Action.Claim claim -> matchOrWait(request, claim.pattern(), true);
            case Action.Settle settle ->
                settle.how() != Action.Settlement.COMMIT || capacity.checkRoom(request) ? effects.settle(settle) : null;
            case Action.Put put -> put(request, put);
            case Action.Hold hold -> hold(request, hold);
            case Action.Eval eval -> start(request, eval);
            case Action.GiveBack back -> effects.giveBack(back);
            case Action.Revoke revoke -> effects.undo(revoke.target(), keys.revoke(revoke));
            case Action.Watch watch -> cursors.watch(watch);
            case Action.Delegate delegate -> delegate(request, delegate);
            case Action.Listen listen -> listen(listen);
            case Action.ReadAttributes read ->
                new ActionResult.Found(context.attributes.asTuple(), ActionResult.Found.NO_AGE);
            case Action.Export export -> cursors.export(tracked.export(export.target()));
            case Action.Fetch fetch -> cursors.fetch(request, fetch);
            case Action.CloseCursor close -> effects.close(close);
            case Action.Keyed keyed -> throw new IllegalStateException("a pending action keeps its key apart");
        };
    }

    /** Whether the caller may have died since it asked, for an action that is offered no particular tuple. */
    private boolean mustAskCaller(RemoteRequest remote) {
        return remote.action instanceof Action.Query query
                ? query.verb().removes() && !query.verb().waits() && remote.mayBeDead(context.snapshot)
                : remote.delivers() && remote.mayBeKilled(context.snapshot);
    }

    private @Nullable ActionResult put(PendingAction request, Action.Put put) {
        if (put.entries().size() > capacity.capacity) {
            return put.refusal(capacity.capacity);
        }
        return capacity.checkRoom(request) ? effects.put(put) : null;
    }

    private @Nullable ActionResult hold(PendingAction request, Action.Hold hold) {
        TemplateValue unless = hold.unless();
        if (unless != null && spaces.oldest(hold.target(), unless) != null) {
            if (!hold.waits()) {
                return ActionResult.MISSED;
            }
            context.waits++;
            absences.await(request, unless);
            return null;
        }
        long doubt = unless == null ? 0 : tracked.lostHoldsEndIn(hold.leaseNanos());
        if (doubt > 0) {
            resumeAfter(doubt, request);
            return null;
        }
        return capacity.checkRoom(request) ? tracked.hold(hold.target(), hold.tupleValue(), hold.leaseNanos()) : null;
    }

    private @Nullable ActionResult delegate(PendingAction request, Action.Delegate delegate) {
        List<Runnable> callOff = new ArrayList<>(1);
        new WaitQueues.Fifo(() -> callOff.forEach(Runnable::run)).add(request);
        callOff.add(callers.delegate(delegate.target(), delegate.action(), false, result -> {
            if (request.leaveQueue()) {
                answer(request, result);
                wakeWaiters();
            }
        }));
        return null;
    }

    private ActionResult listen(Action.Listen listen) {
        return cursors.feed(cursor -> callers.delegate(listen.target(), listen.receive(), true, result -> {
            cursor.accept(result);
            wakeWaiters();
        }));
    }

    private void resumeAfter(long nanos, PendingAction request) {
        Timers.Timer timer = context.after(nanos, () -> {
            request.leaveQueue();
            resume(request);
            wakeWaiters();
        });
        new WaitQueues.Fifo(() -> context.timers.cancel(timer)).add(request);
    }

    private @Nullable ActionResult start(PendingAction request, Action.Eval eval) {
        if (context.stopped) {
            forNextLife.add(request);
            return null;
        }
        try {
            callers.start(eval.target(), eval.code());
            return ActionResult.DONE;
        } catch (IllegalArgumentException refusal) {
            return new ActionResult.Refused(String.valueOf(refusal.getMessage()));
        }
    }

    /** An {@code in}, {@code read} or {@code claim}. */
    private @Nullable ActionResult matchOrWait(PendingAction request, TemplateValue pattern, boolean takes) {
        StoredTuple match = effects.match(request.directed(), false);
        if (match != null) {
            return applyOrOffer(request, match, takes);
        }
        context.waits++;
        markWaited(request);
        request.waiter = spaces.park(request.directed().target(), pattern, takes, request.arrival, request);
        return null;
    }

    private @Nullable ActionResult applyOrOffer(PendingAction request, StoredTuple entry, boolean takes) {
        if (takes && request instanceof RemoteRequest remote && remote.mayBeDead(context.snapshot)) {
            offers.make(remote, entry);
            return null;
        }
        return effects.applyTo(request.directed(), entry);
    }

    private void answer(PendingAction request, ActionResult result) {
        if (request.key != null) {
            keys.answered(request, request.key, result);
        }
        callers.answer(request, result);
    }

    private void stopWaiting(PendingAction request) {
        Waiter<PendingAction> waiter = request.waiter;
        TupleOffers.Offer offer = request.offer;
        if (waiter != null) {
            request.waiter = null;
            spaces.unpark(request.directed().target(), waiter);
        } else if (offer != null) {
            request.offer = null;
            offers.passOn(request, offer);
        } else {
            request.leaveQueue();
        }
    }

    /** Serves all who need wait no longer. Every way into the executor ends with it. Says whether there may have been any. */
    public boolean wakeWaiters() {
        boolean any = !appeared.isEmpty();
        for (PendingAction next = nextWaiter(); next != null; next = nextWaiter()) {
            resume(next);
            any = true;
        }
        return any;
    }

    /** Watchers come last, so that one page tells them of all that the step has changed. */
    private @Nullable PendingAction nextWaiter() {
        showAppeared();
        PendingAction next = keys.next();
        next = next != null ? next : capacity.next();
        next = next != null ? next : absences.next();
        return next != null ? next : cursors.next();
    }

    /** Shows each new tuple to all readers that wait for it, then to takers, oldest first, until one has it. */
    private void showAppeared() {
        for (Appearance next = appeared.poll(); next != null; next = appeared.poll()) {
            show(next.where(), next.entry(), false);
            if (!next.entry().isHeld()) {
                show(next.where(), next.entry(), true);
            }
        }
    }

    private void show(Loc where, StoredTuple entry, boolean takers) {
        TupleStore<PendingAction> store = spaces.find(where);
        while (store != null && entry.isPresent() && !entry.isReserved()) {
            Waiter<PendingAction> waiter = store.oldestWaiter(entry, takers);
            if (waiter == null) {
                return;
            }
            PendingAction request = waiter.who();
            stopWaiting(request);
            ActionResult result = checkReach(request) ? applyOrOffer(request, entry, takers) : null;
            if (result != null) {
                answer(request, result);
            }
        }
    }

    private static void markWaited(PendingAction request) {
        if (request instanceof RemoteRequest remote) {
            remote.hasWaited = true;
        }
    }

    private final class Wakeups implements TrackedTuples.Listener {
        @Override
        public void appeared(Loc where, StoredTuple entry) {
            if (spaces.hasWaiters(where)) {
                appeared.add(new Appearance(where, entry));
            }
        }

        @Override
        public void timerFired() {
            wakeWaiters();
        }
    }
}
