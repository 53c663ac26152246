package org.klaim;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.TemplateValue;

/**
 * An immutable pattern for tuples. It matches a tuple of the same length if each {@link Formal} has the type of its
 * field, and each value has the type and value of its field: {@code 1} matches neither {@code 1.0} nor {@code "1"}. No
 * value matches a process.
 */
public final class Template {
    final TemplateValue pattern;

    private Template(TemplateValue pattern) {
        this.pattern = pattern;
    }

    /**
     * {@return a template of the given fields}
     *
     * @param fields values, as in a {@link Tuple}, and {@link Formal}s
     * @throws IllegalArgumentException if a field is neither, naming it
     */
    public static Template of(Object... fields) {
        return new Template(Fields.pattern(fields));
    }

    /** {@return whether the tuple matches} */
    public boolean matches(Tuple tuple) {
        return pattern.matches(tuple.tupleValue);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Template that && pattern.equals(that.pattern);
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
