package org.klaim.internal.lang.run;

import java.util.List;
import java.util.function.UnaryOperator;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.value.Loc;

/** Maps over the localities or the code inside values. What does not change is shared, not copied. */
@SuppressWarnings("ReferenceEquality") // Identity tells cheaply that a part came back unchanged.
public final class ValueRewriter {
    private ValueRewriter() {}

    /** Replaces every locality, in lists and in code too, visiting them from left to right. */
    public static Object localities(Object value, UnaryOperator<Loc> rename) {
        if (value instanceof Long || value instanceof String) {
            return value;
        }
        return switch (value) {
            case Loc loc -> rename.apply(loc);
            case List<?> list -> elements(list, element -> localities(element, rename));
            case Closure closure -> closure.renamed(rename);
            case AgentCall call ->
                new AgentCall(call.name(), MeasuredList.from((List<?>) localities(call.captured(), rename)));
            default -> value;
        };
    }

    /** Fixes the meaning of {@code self} and logical names in any code that is still open, as {@code out} does. */
    public static Object closed(Object value, Loc sender) {
        if (value instanceof Long || value instanceof String || value instanceof Loc) {
            return value;
        }
        if (value instanceof Closure closure) {
            return closure.closedAt(sender);
        }
        return value instanceof List<?> list ? elements(list, element -> closed(element, sender)) : value;
    }

    private static Object elements(List<?> list, UnaryOperator<Object> change) {
        Object[] changed = null;
        for (int i = 0; i < list.size(); i++) {
            Object before = list.get(i);
            Object after = change.apply(before);
            if (after != before) {
                if (changed == null) {
                    changed = list.toArray();
                }
                changed[i] = after;
            }
        }
        return changed == null ? list : MeasuredList.of(changed);
    }
}
