package org.klaim.net.internal.http.access;

import java.util.List;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.Values;

/** Says which rights each action needs. Every action from outside passes here, whichever route brought it. */
public final class ActionRights {
    private ActionRights() {}

    /** Throws unless the client may perform the action. A kind that is not listed is for the main token alone. */
    public static void require(Principal client, Action.Directed action) {
        Loc target = action.target();
        switch (action) {
            case Action.Out out -> {
                client.require(Right.OUT, target);
                requireForCode(client, target, out.tupleValue().array());
            }
            case Action.Keyed keyed -> require(client, keyed.action());
            case Action.Put put -> {
                client.require(Right.OUT, target);
                put.entries()
                        .forEach(entry -> requireForCode(
                                client, target, entry.tupleValue().array()));
            }
            case Action.Hold hold -> {
                client.require(Right.OUT, target);
                requireForCode(client, target, hold.tupleValue().array());
                if (hold.unless() != null) {
                    // The answer tells whether there is a match.
                    client.require(Right.READ, target);
                }
            }
            case Action.Watch watch -> client.require(Right.READ, target);
            case Action.ReadAttributes read -> client.require(Right.READ, target);
            case Action.Listen listen -> requireForAttributes(client, target, listen.receive());
            case Action.Delegate delegate -> requireForAttributes(client, target, delegate.action());
            case Action.Export export -> client.require(Right.READ, target);
            case Action.Fetch fetch -> client.require(Right.READ, target);
            case Action.Revoke revoke -> client.require(Right.IN, target);
            case Action.CloseCursor close -> {}
            case Action.Query query -> client.require(query.verb().removes() ? Right.IN : Right.READ, target);
            case Action.Claim claim -> client.require(Right.IN, target);
            case Action.Eval eval -> client.require(Right.EVAL, target);
            // A lease's number cannot be guessed, and is all that its holder needs.
            case Action.Settle settle ->
                settle.results().forEach(result -> requireForCode(client, target, result.array()));
            default -> client.requireMain("this action");
        }
    }

    /** A predicate runs on the nodes, so one that could keep them busy is code. */
    private static void requireForAttributes(Principal client, Loc target, Action.Guarded action) {
        if (action instanceof Action.Send || !action.updates().isEmpty()) {
            client.require(Right.OUT, target);
        }
        if (action instanceof Action.Receive) {
            client.require(Right.IN, target);
        } else if (action instanceof Action.Await && action.updates().isEmpty()) {
            client.require(Right.READ, target);
        }
        for (AttributeExpr part : action.expressions()) {
            if (part instanceof AttributeExpr.Constant(Object value)) {
                requireForCode(client, target, new Object[] {value});
            } else if (!part.isPlain()) {
                client.require(Right.EVAL, target);
            }
        }
    }

    private static void requireForCode(Principal client, Loc target, Object[] fields) {
        for (Object field : fields) {
            if (!(field instanceof String || field instanceof Long) && Values.holdsCode(List.of(field))) {
                client.require(Right.EVAL, target);
            }
        }
    }
}
