package org.klaim.internal.value;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list of values that knows its weight and depth, and makes changed copies in logarithmic time.
 *
 * <p>Lists share their elements, so {@code x = [x, x]} doubles a value in constant time; with both figures at hand,
 * refusing it takes constant time too. A list is one array until a long one is changed: its copies are {@link Rope}s.
 * Any other {@code List} of values is a list value too, and equal to this one.
 */
public final class ListValue extends AbstractList<Object> implements RandomAccess {
    public static final int SCALAR_WEIGHT = 8;
    public static final ListValue EMPTY = of(new Object[0]);

    private final Rope content;

    /** The content with short leaves only, made when first needed. A race only repeats the work. */
    private @Nullable Rope balanced;

    private ListValue(Rope content) {
        this.content = content;
    }

    /** Takes over the array. */
    public static ListValue of(Object[] elements) {
        return new ListValue(Rope.leaf(elements));
    }

    public static ListValue from(List<?> list) {
        return list instanceof ListValue value ? value : of(list.toArray());
    }

    /** The result of {@code readall} or {@code inall}: a list of lists, in the order of values. */
    public static ListValue ofTuples(List<TupleValue> tuples) {
        return of(
                tuples.stream().sorted().map(tuple -> of(tuple.array().clone())).toArray());
    }

    public ListValue with(int index, Object element) {
        return new ListValue(balanced().spliced(Objects.checkIndex(index, size()), 1, element));
    }

    ListValue inserted(int index, Object element) {
        return new ListValue(balanced().spliced(index, 0, element));
    }

    ListValue without(int index) {
        return slice(0, index).followedBy(slice(index + 1, size()));
    }

    public ListValue slice(int from, int to) {
        Objects.checkFromToIndex(from, to, size());
        return new ListValue(balanced().slice(from, to));
    }

    public ListValue followedBy(ListValue other) {
        return new ListValue(Rope.join(balanced(), other.balanced()));
    }

    private Rope balanced() {
        Rope known = balanced;
        if (known == null) {
            known = content.withShortLeaves();
            balanced = known;
        }
        return known;
    }

    /** Roughly the size of a value in bytes. */
    public static long weightOf(Object value) {
        if (value instanceof Long || value instanceof Loc) {
            return SCALAR_WEIGHT;
        }
        return SCALAR_WEIGHT
                + switch (value) {
                    case String text -> text.length();
                    case ListValue list -> list.content.weight;
                    case Bytes bytes -> bytes.length();
                    case MapValue map -> map.keys().content.weight + map.values().content.weight;
                    case Code code -> from(code.captured()).content.weight;
                    case List<?> list -> from(list).content.weight;
                    default -> 0;
                };
    }

    /** How deep lists, maps and code nest in a value. */
    public static int depthOf(Object value) {
        if (value instanceof Long || value instanceof String || value instanceof Loc) {
            return 0;
        }
        return switch (value) {
            case ListValue list -> list.content.depth + 1;
            case MapValue map -> Math.max(depthOf(map.keys()), depthOf(map.values()));
            case Code code -> depthOf(code.captured());
            case List<?> list -> depthOf(from(list));
            default -> 0;
        };
    }

    @Override
    public Object get(int index) {
        return content.get(Objects.checkIndex(index, content.size));
    }

    @Override
    public int size() {
        return content.size;
    }

    @Override
    public Object[] toArray() {
        Object[] elements = new Object[content.size];
        content.copyTo(elements, 0);
        return elements;
    }
}
