package org.klaim.internal.model;

/** Sorts actions for those that carry them from outside the net: the gateway and its clients. */
public final class ActionKinds {
    private ActionKinds() {}

    /** The action itself, if it is under an idempotency key. */
    public static Action.Directed unkeyed(Action.Directed action) {
        return action instanceof Action.Keyed keyed ? keyed.action() : action;
    }

    /** Whether it may wait for as long as the right tuples fail to come, or to go. */
    public static boolean waitsForTuple(Action.Directed action) {
        Action.Directed plain = unkeyed(action);
        return plain instanceof Action.Claim
                || plain instanceof Action.Fetch
                || (plain instanceof Action.Delegate delegate
                        && (delegate.action().listens()
                                || !delegate.action().when().isTrue()))
                || (plain instanceof Action.Query query && query.verb().waits())
                || (plain instanceof Action.Hold hold && hold.waits() && hold.unless() != null);
    }
}
