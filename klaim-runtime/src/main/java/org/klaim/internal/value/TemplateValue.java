package org.klaim.internal.value;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A template: each field is a value, which must be equal, or a {@link Wildcard}. */
public final class TemplateValue {
    private final Object[] fields;

    private TemplateValue(Object[] fields) {
        this.fields = fields;
    }

    /** Takes over the array, which must hold values and wildcards and never change again. */
    public static TemplateValue of(Object... fields) {
        return new TemplateValue(fields);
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

    public List<Object> fields() {
        return List.of(fields);
    }

    public boolean matches(TupleValue tupleValue) {
        if (tupleValue.size() != fields.length) {
            return false;
        }
        for (int i = 0; i < fields.length; i++) {
            Object field = fields[i];
            Object value = tupleValue.get(i);
            boolean fits = field instanceof Wildcard wildcard
                    ? wildcard.accepts(value)
                    : Values.same(field, value) && !Values.holdsCode(field);
            if (!fits) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TemplateValue that && Arrays.equals(fields, that.fields);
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
