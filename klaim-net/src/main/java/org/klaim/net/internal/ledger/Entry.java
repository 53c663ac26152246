package org.klaim.net.internal.ledger;

import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Fault;

/** A step of the {@link Ledger}. Several hosts may propose the same step, and all but the first do nothing. */
public sealed interface Entry {
    /** How a host comes to arrive. */
    enum Arrival {
        /** It has just started, and is refused if another host has claimed one of its nodes. */
        NEW,
        /** It was dropped and has its old number. It is refused if the others have forgotten it. */
        RETURNING,
        /** It was dropped and has a new number. */
        REBORN
    }

    /** A host takes its seat, and those of its nodes that live nowhere. */
    record Arrive(Seat seat, Arrival how) implements Entry {}

    /** The grid has lost a member. */
    record Drop(long host, long member) implements Entry {}

    /** A dropped host will not be back. */
    record Forget(long host) implements Entry {}

    /** A host leaves of its own accord. */
    record Depart(long host) implements Entry {}

    /** A fault, a login or a logout. */
    record Apply(FabricChange change) implements Entry {}

    /** Starts the clock of the scheduled faults. */
    record Begin(long atMillis) implements Entry {}

    /** The scheduled fault at this position is due. */
    record Due(int position) implements Entry {}

    /** The host of a node tells whether the kill or loss at this place in the ledger found a victim. */
    record Outcome(long page, int position, long host, Fault fault, boolean struck) implements Entry {}
}
