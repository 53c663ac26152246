package org.klaim.internal.lang.run;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * A list value that knows its weight and depth. Lists share their elements, so {@code x = [x, x]} doubles a value in
 * constant time; with both figures at hand, refusing it takes constant time too.
 */
public final class MeasuredList extends AbstractList<Object> implements RandomAccess {
    static final int SCALAR_WEIGHT = 8;

    private final Object[] elements;
    private final long weight;
    private final int depth;

    private MeasuredList(Object[] elements, long weight, int depth) {
        this.elements = elements;
        this.weight = weight;
        this.depth = depth;
    }

    /** Takes over the array. */
    public static MeasuredList of(Object[] elements) {
        long weight = SCALAR_WEIGHT;
        int depth = 0;
        for (Object element : elements) {
            weight += weightOf(element);
            depth = Math.max(depth, depthOf(element));
        }
        return new MeasuredList(elements, weight, depth + 1);
    }

    public static MeasuredList from(List<?> list) {
        return list instanceof MeasuredList sequence ? sequence : of(list.toArray());
    }

    /** The result of {@code readall} or {@code inall}: a list of lists, in the order of values. */
    public static MeasuredList ofTuples(List<TupleValue> tuples) {
        return of(tuples.stream().sorted().map(tuple -> from(tuple.fields())).toArray());
    }

    MeasuredList followedBy(MeasuredList other) {
        Object[] joined = Arrays.copyOf(elements, elements.length + other.elements.length);
        System.arraycopy(other.elements, 0, joined, elements.length, other.elements.length);
        return new MeasuredList(joined, weight + other.weight - SCALAR_WEIGHT, Math.max(depth, other.depth));
    }

    /** Roughly the size of a value in bytes. */
    static long weightOf(Object value) {
        if (value instanceof Long || value instanceof Loc) {
            return SCALAR_WEIGHT;
        }
        if (value instanceof String text) {
            return SCALAR_WEIGHT + (long) text.length();
        }
        if (value instanceof Bytes bytes) {
            return SCALAR_WEIGHT + (long) bytes.length();
        }
        MeasuredList parts = partsOf(value);
        return parts == null ? SCALAR_WEIGHT : parts.weight;
    }

    static int depthOf(Object value) {
        MeasuredList parts =
                value instanceof Long || value instanceof String || value instanceof Loc ? null : partsOf(value);
        return parts == null ? 0 : parts.depth;
    }

    private static @Nullable MeasuredList partsOf(Object value) {
        if (value instanceof MeasuredList sequence) {
            return sequence;
        }
        if (value instanceof Code code) {
            return from(code.captured());
        }
        return value instanceof List<?> list ? foreign(list) : null;
    }

    /** Measures a list that Java or the wire made, visiting each of its parts once. */
    private static MeasuredList foreign(List<?> list) {
        Object[] elements = list.toArray();
        for (int i = 0; i < elements.length; i++) {
            if (elements[i] instanceof List<?> inner && !(inner instanceof MeasuredList)) {
                elements[i] = foreign(inner);
            }
        }
        return of(elements);
    }

    @Override
    public Object get(int index) {
        return elements[index];
    }

    @Override
    public int size() {
        return elements.length;
    }

    @Override
    public Object[] toArray() {
        return Arrays.copyOf(elements, elements.length, Object[].class);
    }
}
