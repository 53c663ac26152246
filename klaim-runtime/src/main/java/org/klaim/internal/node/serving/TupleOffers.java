package org.klaim.internal.node.serving;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.context.Timers;
import org.klaim.internal.node.tuples.TrackedTuples;
import org.klaim.internal.space.StoredTuple;

/**
 * Offers a tuple to a waiting remote taker before it is removed, to learn whether the taker is still there.
 *
 * <p>One that has waited may have died since, unnoticed, so it takes a tuple only by accepting an offer. Meanwhile the
 * tuple stays in sight. It is reserved for a moment against other takers that are willing to wait, since otherwise a busy
 * local one would always win.
 *
 * <p>After a {@code kill} at a caller's node, an {@code out} or {@code eval} is asked too: a kill falls between steps.
 */
final class TupleOffers {
    private static final long RESERVATION_NANOS = 100 * Nanos.MILLISECOND;

    /** A question about one tuple, or about the action as a whole if there is no entry. */
    static final class Offer {
        final @Nullable StoredTuple entry;

        /** Set while the entry is reserved for this offer. */
        private Timers.@Nullable Timer reservation;

        private Offer(@Nullable StoredTuple entry) {
            this.entry = entry;
        }
    }

    private final NodeContext context;
    private final TrackedTuples.Listener listener;

    /** @param listener hears of each tuple that others may have after all */
    TupleOffers(NodeContext context, TrackedTuples.Listener listener) {
        this.context = context;
        this.listener = listener;
    }

    void make(RemoteRequest remote, @Nullable StoredTuple entry) {
        Offer offer = new Offer(entry);
        remote.offer = offer;
        // A peer that let one offer lapse gets no more reservations, or each of its takers would cost the others time.
        if (entry != null && remote.caller.isResponsive) {
            entry.setReserved(true);
            offer.reservation = context.after(RESERVATION_NANOS, () -> {
                remote.caller.isResponsive = false;
                passOn(remote, offer);
                listener.timerFired();
            });
        }
        remote.ask(context.snapshot);
    }

    /** Ends the reservation of an offer that has come to nothing. */
    void passOn(PendingAction request, Offer offer) {
        if (unreserve(offer) && offer.entry != null) {
            listener.appeared(request.directed().target(), offer.entry);
        }
    }

    /** Ends the reservation of an offer, and says whether it still had one. */
    boolean unreserve(Offer offer) {
        if (offer.reservation == null || offer.entry == null) {
            return false;
        }
        context.timers.cancel(offer.reservation);
        offer.reservation = null;
        offer.entry.setReserved(false);
        return true;
    }
}
