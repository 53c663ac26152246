package org.klaim.internal.model;

import java.util.List;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * The message of one {@code send}, with all that its receivers need to decide whether it is for them.
 *
 * @param from where the sending process runs
 * @param sender the public attributes of its node, before the updates of the send
 * @param to the predicate on receivers
 * @param bound the sender's attributes that the predicate reads as {@code this}, private ones too
 */
public record Broadcast(Loc from, TupleValue values, Attributes sender, AttributeExpr to, Attributes bound) {
    private static final int OVERHEAD = 64;

    /**
     * Whether a node with these public attributes satisfies the predicate. One that makes it fail, as with an attribute
     * of another type than the sender expects, does not.
     */
    public boolean addresses(NetSpec net, Attributes visible) {
        try {
            return to.value(new AttributeExpr.Scope(net, bound, visible, List.of())) instanceof Boolean holds && holds;
        } catch (ProcessException | LimitException unfit) {
            return false;
        }
    }

    /** Roughly its size in bytes, with a fixed share so that a bound on bytes also bounds the number of messages. */
    public long weight() {
        long bytes = OVERHEAD + ListValue.weightOf(to.asValue());
        for (Object value : values.array()) {
            bytes += ListValue.weightOf(value);
        }
        return bytes + sender.weight() + bound.weight();
    }

    @Override
    public String toString() {
        return "send" + values + (to.isTrue() ? "" : " to " + to);
    }
}
