package org.klaim.internal.transport;

import java.util.List;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.CursorEntry;
import org.klaim.internal.model.Limits;
import org.klaim.internal.value.TupleValue;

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

    public static long of(TupleValue tuple) {
        return SCALE.weigh(tuple);
    }

    public static long of(CursorEntry entry) {
        return (long) OVERHEAD + SCALE.weigh(entry.tupleValue());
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
                settle.results().stream().mapToLong(SCALE::weigh).sum()
                        + settle.reason().length();
            case Action.Put put ->
                put.entries().stream()
                        .mapToLong(entry -> (long) Long.BYTES + SCALE.weigh(entry.tupleValue()))
                        .sum();
            case Action.Hold hold ->
                (long) SCALE.weigh(hold.tupleValue()) + (hold.unless() == null ? 0 : SCALE.weigh(hold.unless()));
            case Action.Watch watch -> SCALE.weigh(watch.pattern());
            case Action.Keyed keyed -> of(keyed.action());
            case Action.Export export -> 0;
            case Action.Delegate delegate ->
                delegate.action().expressions().stream()
                        .mapToLong(part -> SCALE.weighValue(part.asValue()))
                        .sum();
            case Action.Listen listen -> SCALE.weigh(listen.receive().pattern());
            case Action.ReadAttributes read -> 0;
            case Action.Fetch fetch -> 0;
            case Action.CloseCursor close -> 0;
            case Action.Revoke revoke -> 0;
            case Action.GiveBack back -> of(back.found());
        };
    }

    private static long of(ActionResult result) {
        return switch (result) {
            case ActionResult.Found found -> of(found);
            case ActionResult.FoundAll all -> of(all.matches());
            case ActionResult.Leased leased -> SCALE.weigh(leased.tupleValue());
            case ActionResult.Page page ->
                page.entries().stream().mapToLong(MessageSizes::of).sum();
            default -> 0;
        };
    }

    private static long of(List<ActionResult.Found> matches) {
        return matches.stream().mapToLong(MessageSizes::of).sum();
    }
}
