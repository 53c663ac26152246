package org.klaim.internal.lang.run;

import java.util.List;
import java.util.function.UnaryOperator;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;

/** Maps over the localities or the code inside values. What does not change is shared, not copied. */
@SuppressWarnings("ReferenceEquality") // Identity tells cheaply that a part came back unchanged.
public final class ValueRewriter {
    /** A renaming that may change declared nodes. Any other changes only the localities made by {@code new}. */
    public interface NodeRenaming extends UnaryOperator<Loc> {}

    private ValueRewriter() {}

    /** Replaces every locality, in lists, maps and code too, visiting them from left to right. */
    public static Object localities(Object value, UnaryOperator<Loc> rename) {
        if (value instanceof Long || value instanceof String) {
            return value;
        }
        return switch (value) {
            case Loc loc -> rename.apply(loc);
            case List<?> list -> elements(list, element -> localities(element, rename));
            case MapValue map -> entries(map, part -> localities(part, rename));
            case Closure closure -> closure.renamed(rename);
            case AgentCall call ->
                new AgentCall(call.name(), ListValue.from((List<?>) localities(call.captured(), rename)));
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
        if (value instanceof MapValue map) {
            return entries(map, part -> closed(part, sender));
        }
        return value instanceof List<?> list ? elements(list, element -> closed(element, sender)) : value;
    }

    private static Object entries(MapValue map, UnaryOperator<Object> change) {
        List<?> before = map.flattened();
        List<?> after = elements(before, change);
        return after == before ? map : MapValue.ofFlattened(after);
    }

    private static List<?> elements(List<?> list, UnaryOperator<Object> change) {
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
        return changed == null ? list : ListValue.of(changed);
    }
}
