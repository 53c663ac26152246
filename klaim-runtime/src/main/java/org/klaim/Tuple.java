package org.klaim;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.ValueType;

/**
 * An immutable sequence of values.
 *
 * <p>A value is an integer ({@code Long}, {@code Integer} or {@code Short}), a finite float ({@code Double} or {@code
 * Float}), a {@code Boolean}, a {@code String}, a {@code byte[]}, a {@link Locality}, a {@link Proc}, a list or array
 * of values, or a {@code Map} of values whose keys hold no {@code Proc}. Arrays, lists and maps are copied.
 *
 * <p>Fields are counted from 0. A typed getter throws {@link IllegalArgumentException} if the field is of another type.
 */
public final class Tuple {
    final TupleValue tupleValue;

    Tuple(TupleValue tupleValue) {
        this.tupleValue = tupleValue;
    }

    /**
     * {@return a tuple of the given values}
     *
     * @param fields the values, or a single record
     * @throws IllegalArgumentException if a field is no value, naming it
     */
    public static Tuple of(Object... fields) {
        return new Tuple(Fields.tupleValue(fields));
    }

    /** {@return the number of fields} */
    public int size() {
        return tupleValue.size();
    }

    /**
     * {@return a field as a {@code Long}, {@code Double}, {@code Boolean}, {@code String}, {@code byte[]}, {@code
     * Locality}, {@code Proc}, or an unmodifiable {@code List} or {@code Map}}
     */
    public Object get(int index) {
        return Fields.export(tupleValue.get(index));
    }

    /** {@return all fields, as {@link #get} gives them} */
    public List<Object> fields() {
        return Fields.exportAll(tupleValue.fields());
    }

    /** {@return an integer field} */
    public long getLong(int index) {
        return (Long) field(index, ValueType.INT);
    }

    /** {@return an integer field, which must fit an {@code int}} */
    public int getInt(int index) {
        long value = getLong(index);
        if (value != (int) value) {
            throw new IllegalArgumentException("field " + index + " of " + this + " does not fit an int");
        }
        return (int) value;
    }

    /** {@return a float field} */
    public double getDouble(int index) {
        return (Double) field(index, ValueType.FLOAT);
    }

    /** {@return a boolean field} */
    public boolean getBoolean(int index) {
        return (Boolean) field(index, ValueType.BOOL);
    }

    /** {@return a text field} */
    public String getString(int index) {
        return (String) field(index, ValueType.STR);
    }

    /** {@return a copy of a field of bytes} */
    public byte[] getBytes(int index) {
        return ((Bytes) field(index, ValueType.BYTES)).toArray();
    }

    /** {@return a locality field} */
    public Locality getLocality(int index) {
        return new Locality((Loc) field(index, ValueType.LOC));
    }

    /** {@return a list field, with elements as {@link #get} gives them} */
    public List<Object> getList(int index) {
        return Fields.exportAll((List<?>) field(index, ValueType.LIST));
    }

    /** {@return a map field in the order of its keys, with keys and values as {@link #get} gives them} */
    public Map<Object, Object> getMap(int index) {
        return Fields.exportMap((MapValue) field(index, ValueType.MAP));
    }

    /** {@return a process field} */
    public Proc getProc(int index) {
        return new Proc((Code) field(index, ValueType.PROC));
    }

    /**
     * {@return the record that this tuple stands for} See {@link RecordTemplate}.
     *
     * @throws IllegalArgumentException if it is no such record, naming the component that does not fit
     */
    public <R extends Record> R as(Class<R> type) {
        RecordShape shape = RecordShape.of(type);
        if (size() != shape.names.size() + 1 || !tupleValue.get(0).equals(shape.name)) {
            throw new IllegalArgumentException(TextEscapes.clipped(toString(), 200) + " is no " + shape.name
                    + ", which is " + RecordTemplate.of(type));
        }
        return type.cast(shape.build(tupleValue.fields().subList(1, size())));
    }

    private Object field(int index, ValueType wanted) {
        Object value = tupleValue.get(index);
        if (ValueType.of(value) != wanted) {
            throw new IllegalArgumentException(
                    "field " + index + " of " + this + " is of type " + ValueType.of(value) + ", not " + wanted);
        }
        return value;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tuple that && tupleValue.equals(that.tupleValue);
    }

    @Override
    public int hashCode() {
        return tupleValue.hashCode();
    }

    /** The tuple as the language writes it. */
    @Override
    public String toString() {
        return tupleValue.toString();
    }
}
