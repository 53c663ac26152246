package org.klaim.internal.model;

import java.util.function.Function;
import org.klaim.internal.text.SourcePosition;

/**
 * A named property or measure.
 *
 * @param expression gives a {@code Boolean}, or any value for a measure, or throws {@link ProcessException}. It is pure
 *     and thread-safe, so its value depends only on the answers of the view.
 */
public record Property(Kind kind, String name, SourcePosition place, Function<NetView, Object> expression) {
    /** When a property is judged. */
    public enum Kind {
        ALWAYS,
        SOMETIMES,
        FINALLY,
        MEASURE
    }
}
