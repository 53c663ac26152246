package org.klaim;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.value.TemplateValue;

/**
 * An immutable pattern for the tuples of a record class, by any of its components. Every method that takes a template
 * takes one of these.
 *
 * <p>A record is the tuple of its class's simple name and its components: {@code new Job(7, "tea")} is {@code ("Job", 7,
 * "tea")}. Among the components, an enum is its name, a {@code UUID}, {@code Instant} or {@code Duration} is its usual text,
 * and a record is a map from the names of its components to their values.
 *
 * @param <R> the record class
 */
public final class RecordTemplate<R extends Record> {
    final TemplateValue pattern;
    private final Class<R> type;

    private RecordTemplate(Class<R> type, Object[] fields) {
        this.type = type;
        pattern = TemplateValue.of(fields);
    }

    /**
     * {@return the template that matches every record of a class}
     *
     * @throws IllegalArgumentException if a component has a type that no tuple can hold, naming it
     */
    public static <R extends Record> RecordTemplate<R> of(Class<R> type) {
        RecordShape shape = RecordShape.of(type);
        List<Object> fields = new ArrayList<>(List.of(shape.name));
        shape.types.forEach(component -> fields.add(ComponentTypes.wildcard(component)));
        return new RecordTemplate<>(type, fields.toArray());
    }

    /**
     * {@return this template, for only those records that have this value in a component}
     *
     * @throws IllegalArgumentException if there is no such component, or it cannot have this value
     */
    public RecordTemplate<R> where(String component, Object value) {
        RecordShape shape = RecordShape.of(type);
        int index = shape.names.indexOf(component);
        if (index < 0) {
            throw new IllegalArgumentException(shape.name + " has no component '" + component + "'"
                    + SpellingSuggestions.hint(component, shape.names));
        }
        Object[] fields = pattern.array().clone();
        // By way of the component's own type, so that 4 finds 4.0 and a wrong type is refused.
        fields[index + 1] = Fields.value(shape.component(index, Fields.value(value, index + 1, 0)), index + 1, 0);
        return new RecordTemplate<>(type, fields);
    }

    /** {@return the record class} */
    public Class<R> type() {
        return type;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RecordTemplate<?> that && type.equals(that.type) && pattern.equals(that.pattern);
    }

    @Override
    public int hashCode() {
        return pattern.hashCode();
    }

    /** The template as the language writes it. */
    @Override
    public String toString() {
        return pattern.toString();
    }
}
