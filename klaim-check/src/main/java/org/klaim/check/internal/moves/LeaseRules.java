package org.klaim.check.internal.moves;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.check.internal.state.TupleStatus;
import org.klaim.check.internal.state.TupleStatus.Expiry;
import org.klaim.check.internal.state.TupleStatus.Phase;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.CodeFeature;
import org.klaim.internal.model.RetryPolicy;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * What claims, holds and timers do to tuples. A lease is named like a fresh locality of its holder's node, so that
 * states are equal up to the names of leases too.
 */
final class LeaseRules {
    /** The secret of a new lease, which no canonical state uses. */
    private static final long NEW_LEASE = 1;

    private final NetConstants constants;

    LeaseRules(NetConstants constants) {
        this.constants = constants;
    }

    static ActionResult claimResult(StateFact.Stored tuple) {
        return new ActionResult.Leased(
                tuple.tupleValue(), NEW_LEASE, tuple.status().failures() + 1);
    }

    ActionResult holdResult(FactMultiset state, Loc target) {
        InternedFact last = lastFence(state, target);
        return new ActionResult.Held(NEW_LEASE, last == null ? 1 : ((StateFact.LastFence) last.fact()).fence() + 1);
    }

    /** Adds a move for each timer of a tuple. */
    static void addTimers(DecodedState state, InternedFact actor, StateFact.Stored tuple, List<Move> moves) {
        TupleStatus status = tuple.status();
        for (int position : state.positions(tuple, false)) {
            if (status.phase() != Phase.FREE) {
                moves.add(new Move.Timer(
                        actor,
                        status.phase() == Phase.DELAYED ? Move.Timer.Event.DELAY_ENDS : Move.Timer.Event.LEASE_LAPSES,
                        position));
            }
            if (status.phase() == Phase.CLAIMED && status.lease() == null) {
                moves.add(new Move.Timer(actor, Move.Timer.Event.CLAIM_RETURNS, position));
            }
            if (status.expiry() == Expiry.PENDING) {
                moves.add(new Move.Timer(actor, Move.Timer.Event.EXPIRES, position));
            }
        }
    }

    /** @param holder where the claiming process runs; null if it has given up */
    static void claim(InternedFact tuple, @Nullable Loc holder, NextState next) {
        next.change(tuple, NextState.OLDEST, status(tuple).in(Phase.CLAIMED, leaseOf(holder)));
    }

    /** @param holder where the holding process runs; null if it has given up */
    void hold(Action.Hold hold, @Nullable Loc holder, FactMultiset state, NextState next) {
        next.put(new StateFact.Stored(
                hold.target(), hold.tupleValue(), TupleStatus.PLAIN.in(Phase.HELD, leaseOf(holder))));
        if (holder != null && constants.uses(CodeFeature.FENCING_NUMBERS)) {
            InternedFact last = lastFence(state, hold.target());
            if (last != null) {
                next.facts().remove(last);
            }
            next.add(new StateFact.LastFence(
                    hold.target().home(), ((ActionResult.Held) holdResult(state, hold.target())).fence()));
        }
    }

    void settle(Action.Settle settle, InternedFact tuple, NextState next) {
        switch (settle.how()) {
            case RENEW -> {}
            case COMMIT -> {
                next.take(tuple, NextState.OLDEST);
                settle.results().forEach(result -> next.put(new StateFact.Stored(settle.target(), result)));
            }
            case RELEASE ->
                fail(
                        tuple,
                        NextState.OLDEST,
                        settle.delayNanos(),
                        settle.reason().isEmpty() ? RetryPolicy.CLOSED : settle.reason(),
                        next);
            case RETURN -> free(tuple, NextState.OLDEST, next);
        }
    }

    void fire(Move.Timer timer, NextState next) {
        InternedFact tuple = timer.actor();
        TupleStatus status = status(tuple);
        switch (timer.event()) {
            case DELAY_ENDS, CLAIM_RETURNS -> free(tuple, timer.position(), next);
            case LEASE_LAPSES -> fail(tuple, timer.position(), Action.Settle.BACKOFF, RetryPolicy.LAPSED, next);
            case EXPIRES -> {
                if (status.phase() == Phase.CLAIMED) {
                    next.change(
                            tuple, timer.position(), new TupleStatus(Phase.CLAIMED, status.lease(), 0, Expiry.PASSED));
                } else {
                    next.take(tuple, timer.position());
                }
            }
        }
    }

    private static void free(InternedFact tuple, int position, NextState next) {
        if (goesWithItsLease(status(tuple))) {
            next.take(tuple, position);
        } else {
            next.change(tuple, position, status(tuple).in(Phase.FREE, null));
        }
    }

    /** Ends a lease without a commit. */
    private void fail(InternedFact tuple, int position, long delayNanos, String reason, NextState next) {
        StateFact.Stored stored = (StateFact.Stored) tuple.fact();
        if (goesWithItsLease(stored.status())) {
            next.take(tuple, position);
            return;
        }
        RetryPolicy retries =
                new RetryPolicy(constants.net().node(stored.where()).attempts());
        int failures = stored.status().failures() + 1;
        TupleValue letter = retries.deadLetter(
                stored.tupleValue(), failures, reason, constants.net().limits());
        if (letter != null) {
            next.take(tuple, position);
            next.put(new StateFact.Stored(stored.where(), letter));
            return;
        }
        boolean waits = (delayNanos < 0 ? retries.delayAfter(failures) : delayNanos) > 0;
        // A count that nothing reads would make the states endless.
        int kept = constants.uses(CodeFeature.ATTEMPT_NUMBERS) ? failures : Math.min(failures, retries.attempts());
        next.change(
                tuple,
                position,
                new TupleStatus(
                        waits ? Phase.DELAYED : Phase.FREE,
                        null,
                        kept,
                        stored.status().expiry()));
    }

    private static boolean goesWithItsLease(TupleStatus status) {
        return status.phase() == Phase.HELD || status.expiry() == Expiry.PASSED;
    }

    private static @Nullable Loc leaseOf(@Nullable Loc holder) {
        return holder == null ? null : holder.fresh(NEW_LEASE);
    }

    private static TupleStatus status(InternedFact tuple) {
        return ((StateFact.Stored) tuple.fact()).status();
    }

    private static @Nullable InternedFact lastFence(FactMultiset state, Loc loc) {
        for (int i = state.start(StateFact.Kind.LAST_FENCE);
                i < state.size() && state.get(i).fact() instanceof StateFact.LastFence last;
                i++) {
            if (last.node().node() == loc.node()) {
                return state.get(i);
            }
        }
        return null;
    }
}
