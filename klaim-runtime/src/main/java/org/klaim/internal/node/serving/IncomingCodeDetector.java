package org.klaim.internal.node.serving;

import java.util.List;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;

/** Finds code in what comes from other nodes, for a node that refuses it. */
public final class IncomingCodeDetector {
    private IncomingCodeDetector() {}

    public static ActionResult refusal(NodeContext context) {
        return new ActionResult.Refused("node " + context.spec.loc() + " refuses code from other nodes");
    }

    static boolean holdsCode(Action.Directed action) {
        return switch (action) {
            case Action.Eval eval -> true;
            case Action.Out out -> holdsCode(out.tupleValue());
            case Action.Settle settle -> settle.results().stream().anyMatch(IncomingCodeDetector::holdsCode);
            // Such a tuple was here before, and to refuse it would be to lose it.
            case Action.GiveBack back -> false;
            case Action.Query query -> false;
            case Action.Claim claim -> false;
            case Action.Put put -> put.entries().stream().anyMatch(entry -> holdsCode(entry.tupleValue()));
            case Action.Hold hold -> holdsCode(hold.tupleValue());
            case Action.Keyed keyed -> holdsCode(keyed.action());
            case Action.Watch watch -> false;
            case Action.Export export -> false;
            // It comes from a caller that acts as this very node.
            case Action.OnNode own -> false;
            case Action.Fetch fetch -> false;
            case Action.CloseCursor close -> false;
            case Action.Revoke revoke -> false;
        };
    }

    public static boolean holdsCode(ActionResult result) {
        return switch (result) {
            case ActionResult.Found found -> holdsCode(found.tupleValue());
            case ActionResult.FoundAll all -> all.matches().stream().anyMatch(found -> holdsCode(found.tupleValue()));
            case ActionResult.Leased leased -> holdsCode(leased.tupleValue());
            case ActionResult.Page page -> page.entries().stream().anyMatch(entry -> holdsCode(entry.tupleValue()));
            default -> false;
        };
    }

    public static boolean holdsCode(Broadcast message) {
        return holdsCode(message.values())
                || Values.holdsCode(List.copyOf(message.sender().values().values()));
    }

    private static boolean holdsCode(TupleValue tupleValue) {
        return Values.holdsCode(tupleValue.fields());
    }
}
