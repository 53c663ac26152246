package org.klaim.internal.transport;

import java.util.List;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.value.Loc;

/** What nodes say to each other. Each message is about one call, numbered by the endpoint that made it. */
public sealed interface Message {
    long call();

    /**
     * Asks the owner of the target to perform an action. Exactly one {@link Reply} answers it.
     *
     * @param life that of the caller's node; the request is void once the node has a later one
     * @param kills that of the caller's node; after a later kill the caller may be dead, and is asked before it changes anything
     */
    record Request(long call, Loc from, Action.Directed action, int life, int kills) implements Message {}

    /** The caller has given up. The reply tells whether the action took effect first. */
    record Cancel(long call) implements Message {}

    /** The owner is about to act for a caller that may have died, and asks whether it is still there. */
    record Offer(long call) implements Message {}

    /** The caller is still there. */
    record Accept(long call) implements Message {}

    /** The next matches of a bulk answer that is too large for one message. The reply holds the last ones. */
    record Part(long call, List<ActionResult.Found> matches) implements Message {}

    /** The end of a call. */
    record Reply(long call, ActionResult result) implements Message {}
}
