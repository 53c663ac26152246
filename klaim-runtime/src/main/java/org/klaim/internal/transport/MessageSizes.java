package org.klaim.internal.transport;

import java.util.List;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Limits;

/** The rough size of messages, for flow control. */
public final class MessageSizes {
    /** Charged for every message, so that a bound on bytes also bounds their number. */
    static final int OVERHEAD = 64;

    /** What is in a message has passed the net's limits already. */
    private static final Limits SCALE =
            Limits.DEFAULT.with("tuple-bytes", Integer.MAX_VALUE).with("nesting", Limits.DEEPEST_NESTING);

    private MessageSizes() {}

    public static long of(ActionResult.Found found) {
        return (long) Long.BYTES + SCALE.weigh(found.tupleValue());
    }

    public static long ofRequest(Action.Directed action) {
        return OVERHEAD + of(action);
    }

    static long of(Message message) {
        return OVERHEAD
                + switch (message) {
                    case Message.Request request -> of(request.action());
                    case Message.Reply reply -> of(reply.result());
                    case Message.Part part -> of(part.matches());
                    default -> 0;
                };
    }

    private static long of(Action.Directed action) {
        return switch (action) {
            case Action.Out out -> SCALE.weigh(out.tupleValue());
            case Action.Query query -> SCALE.weigh(query.pattern());
            case Action.Eval eval -> SCALE.weighValue(eval.code());
            case Action.Claim claim -> SCALE.weigh(claim.pattern());
            case Action.Settle settle ->
                settle.results().stream().mapToLong(SCALE::weigh).sum();
            case Action.GiveBack back -> of(back.found());
        };
    }

    private static long of(ActionResult result) {
        return switch (result) {
            case ActionResult.Found found -> of(found);
            case ActionResult.FoundAll all -> of(all.matches());
            case ActionResult.Leased leased -> SCALE.weigh(leased.tupleValue());
            default -> 0;
        };
    }

    private static long of(List<ActionResult.Found> matches) {
        return matches.stream().mapToLong(MessageSizes::of).sum();
    }
}
