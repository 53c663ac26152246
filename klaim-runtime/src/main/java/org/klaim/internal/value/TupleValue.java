package org.klaim.internal.value;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A tuple. The paper's word keeps it apart from the public {@code Tuple}, which wraps it. */
public final class TupleValue implements Comparable<TupleValue> {
    private final Object[] fields;

    private TupleValue(Object[] fields) {
        this.fields = fields;
    }

    /** Takes over the array, which must hold values and never change again. */
    public static TupleValue of(Object... fields) {
        return new TupleValue(fields);
    }

    public int size() {
        return fields.length;
    }

    public Object get(int index) {
        return fields[index];
    }

    /** The fields themselves, for the index. Never write to the array. */
    public Object[] array() {
        return fields;
    }

    /** The fields as a list value. */
    public List<Object> fields() {
        return List.of(fields);
    }

    @Override
    public int compareTo(TupleValue other) {
        return Values.compareLists(Arrays.asList(fields), Arrays.asList(other.fields));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TupleValue that && Arrays.equals(fields, that.fields);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(fields);
    }

    @Override
    public String toString() {
        return Values.show(Arrays.asList(fields), "(", ")");
    }
}
