package org.klaim.internal.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * What {@code send}, {@code receive} and {@code await} mean at one node: the component rules of the calculus AbC, as pure
 * functions that all engines share. Each throws a {@link ProcessException} for an error, which fails the acting process
 * and changes no attribute.
 */
public final class AttributeRules {
    private AttributeRules() {}

    /** Whether the {@code when} of an action, or the condition of an {@code await}, holds. */
    public static boolean isEnabled(NetSpec net, Action.Guarded action, Attributes own) {
        return holds(action.when(), AttributeExpr.Scope.of(net, own));
    }

    /** The message that an enabled {@code send} makes now. */
    public static Broadcast message(NetSpec net, Action.Send send, Loc from, Attributes own) {
        AttributeExpr.Scope scope = AttributeExpr.Scope.of(net, own);
        Object[] values = new Object[send.values().size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = send.values().get(i).value(scope);
        }
        TupleValue message = TupleValue.of(values);
        requireSmall(net, message, "the message is too large");
        Attributes bound =
                send.to() instanceof AttributeExpr.Constant ? Attributes.NONE : own.only(send.to()::readsOwn);
        return new Broadcast(from, message, own.visible(), send.to(), bound);
    }

    /** Whether a waiting {@code receive} takes a message that {@linkplain Broadcast#addresses addresses} its node. */
    public static boolean accepts(NetSpec net, Action.Receive receive, Attributes own, Broadcast message) {
        return receive.pattern().matches(message.values())
                && isEnabled(net, receive, own)
                && (receive.from().isTrue() || holds(receive.from(), scope(net, own, message)));
    }

    /**
     * The attributes after the updates of an action, made from left to right.
     *
     * @param received null unless the action takes a message
     */
    public static Attributes after(NetSpec net, Action.Guarded action, Attributes own, @Nullable Broadcast received) {
        Attributes changed = own;
        for (AttributeUpdate update : action.updates()) {
            AttributeExpr.Scope scope =
                    received == null ? AttributeExpr.Scope.of(net, changed) : scope(net, changed, received);
            changed = changed.with(update.name(), update.value().value(scope));
        }
        if (!action.updates().isEmpty() && changed.weight() > net.limits().tupleBytes() / 2) {
            // The rough weight is cheap, and the exact one decides.
            requireSmall(net, changed.asTuple(), "the attributes of a node are too large together");
        }
        return changed;
    }

    private static void requireSmall(NetSpec net, TupleValue tuple, String problem) {
        try {
            net.limits().weigh(tuple);
        } catch (LimitException tooLarge) {
            throw new ProcessException(SourcePosition.of("attributes"), problem + ": " + tooLarge.getMessage());
        }
    }

    private static AttributeExpr.Scope scope(NetSpec net, Attributes own, Broadcast message) {
        return new AttributeExpr.Scope(
                net, own, message.sender(), Arrays.asList(message.values().array()));
    }

    private static boolean holds(AttributeExpr condition, AttributeExpr.Scope scope) {
        return condition.value(scope) instanceof Boolean holds && holds;
    }
}
