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
     * @param time that of the caller's node, in the order of sends
     */
    record Request(long call, Loc from, Action.Directed action, int life, int kills, long time) implements Message {}

    /** The caller has given up. The reply tells whether the action took effect first. */
    record Cancel(long call) implements Message {}

    /** The owner is about to act for a caller that may have died, and asks whether it is still there. */
    record Offer(long call) implements Message {}

    /** The caller is still there. */
    record Accept(long call) implements Message {}

    /** The next matches of a bulk answer that is too large for one message. The reply holds the last ones. */
    record Part(long call, List<ActionResult.Found> matches) implements Message {}

    /** The caller's node wants to deliver the message sent at this time, and asks whether the action took effect before. */
    record Inquiry(long call, long time) implements Message {}

    /** The answer to an {@link Inquiry}, unless the reply is ahead of it: the action will not take effect before this time. */
    record StillWaiting(long call, long time) implements Message {}

    /** The end of a call, with the time when it took effect. */
    record Reply(long call, ActionResult result, long time) implements Message {}
}
