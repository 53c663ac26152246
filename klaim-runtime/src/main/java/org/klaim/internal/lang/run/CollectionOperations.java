package org.klaim.internal.lang.run;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.Values;

/** What the language does with lists, maps, strings and bytes: building, indexing, slicing and updating them. */
public final class CollectionOperations {
    private CollectionOperations() {}

    /** The map of a literal, whose keys and values alternate. Of equal keys, the last counts. */
    public static MapValue map(Object[] entries, EvaluationContext env, SourcePosition place) {
        MapValue.Builder map = new MapValue.Builder();
        for (int i = 0; i < entries.length; i += 2) {
            map.put(key(entries[i], env, place), entries[i + 1]);
        }
        return env.checked(map.build(), place);
    }

    static Object key(Object key, EvaluationContext env, SourcePosition place) {
        env.traverse(key, place);
        if (Values.holdsCode(key)) {
            throw new ProcessException(place, MapValue.CODE_AS_KEY);
        }
        return key;
    }

    static int length(Object value, SourcePosition place) {
        return switch (value) {
            case ListValue list -> list.size();
            case String text -> text.codePointCount(0, text.length());
            case Bytes bytes -> bytes.length();
            case MapValue map -> map.size();
            default -> TypeChecks.list(value, place).size();
        };
    }

    public static Object index(Object subject, Object index, EvaluationContext env, SourcePosition place) {
        if (subject instanceof MapValue map) {
            Object value = lookUp(map, index, env, place);
            if (value == null) {
                throw new ProcessException(
                        place,
                        "there is no key " + TypeChecks.shortened(index) + " in " + TypeChecks.describe(map)
                                + "; get(m, key, default) allows for that");
            }
            return value;
        }
        int position = position(subject, index, place);
        if (subject instanceof String text) {
            env.traverse(text, place);
            return Character.toString(text.codePointAt(text.offsetByCodePoints(0, position)));
        }
        if (subject instanceof Bytes bytes) {
            env.traverse(bytes, place);
            return (long) Byte.toUnsignedInt(bytes.toArray()[position]);
        }
        return TypeChecks.list(subject, place).get(position);
    }

    static @Nullable Object lookUp(MapValue map, Object key, EvaluationContext env, SourcePosition place) {
        env.traverse(key, place);
        return map.get(key);
    }

    private static int position(Object subject, Object index, SourcePosition place) {
        long position = TypeChecks.integer(index, place);
        int length = length(subject, place);
        if (position < 0 || position >= length) {
            throw new ProcessException(
                    place,
                    "there is no index " + position + " in " + TypeChecks.describe(subject) + ", of length " + length);
        }
        return (int) position;
    }

    /** The part from one index up to another. A bound past the end stands for the end. */
    public static Object slice(Object subject, Object from, Object to, EvaluationContext env, SourcePosition place) {
        int length = length(subject, place);
        int start = bound(from, length, place);
        int end = Math.max(start, bound(to, length, place));
        if (subject instanceof String text) {
            env.traverse(text, place);
            return text.substring(text.offsetByCodePoints(0, start), text.offsetByCodePoints(0, end));
        }
        if (subject instanceof Bytes bytes) {
            env.traverse(bytes, place);
            return Bytes.copyOf(Arrays.copyOfRange(bytes.toArray(), start, end));
        }
        return ListValue.from(TypeChecks.list(subject, place)).slice(start, end);
    }

    private static int bound(Object bound, int length, SourcePosition place) {
        long index = TypeChecks.integer(bound, place);
        if (index < 0) {
            throw new ProcessException(
                    place, "a slice has no bound " + index + "; count from the end with len(xs) - 1");
        }
        return (int) Math.min(index, length);
    }

    /**
     * A copy of a list or map that differs at the end of a path of indexes.
     *
     * @param operator what joins the old element with the value; null to replace it, or to add a key
     */
    public static Object updated(
            Object subject,
            List<Object> path,
            @Nullable Character operator,
            Object value,
            EvaluationContext env,
            SourcePosition place) {
        if (path.isEmpty()) {
            return operator == null ? value : Operators.apply(operator, subject, value, env, place);
        }
        Object index = path.getFirst();
        Object element = operator == null && path.size() == 1
                ? value
                : updated(index(subject, index, env, place), path.subList(1, path.size()), operator, value, env, place);
        if (subject instanceof MapValue map) {
            return env.checked(map.with(key(index, env, place), element), place);
        }
        if (subject instanceof List<?> list) {
            return env.checked(ListValue.from(list).with(position(list, index, place), element), place);
        }
        throw TypeChecks.mismatch("a list or a map to change", subject, place);
    }

    /** The list that a binding such as {@code [a, b]} takes apart. */
    public static List<?> ofSize(Object value, int size, SourcePosition place) {
        if (value instanceof List<?> list && list.size() == size) {
            return list;
        }
        throw TypeChecks.mismatch("a list of " + size + " to take apart", value, place);
    }

    /** What a {@code for} goes through: the elements of a list, or the keys of a map. */
    public static List<?> rounds(Object source, EvaluationContext env, SourcePosition place) {
        return source instanceof MapValue map ? inOrder(map, env).keys() : TypeChecks.list(source, place);
    }

    /**
     * What a {@code for} that names no element goes over. In a net with symmetric nodes that is just the count, since a list
     * of them has an order that would tell them apart. Other nets keep the list, on which their saved runs depend.
     */
    public static Object unnamedRounds(Object source, EvaluationContext env, SourcePosition place) {
        List<?> rounds = rounds(source, env, place);
        return env.hasSymmetricNodes() ? (Object) (long) rounds.size() : rounds;
    }

    /** The same map, for a use that shows the order of its keys, which the checker must hear of. */
    static MapValue inOrder(MapValue map, EvaluationContext env) {
        for (int i = 1; env.witness != null && i < map.size(); i++) {
            env.compared(map.keys().get(i - 1), map.keys().get(i));
        }
        return map;
    }
}
