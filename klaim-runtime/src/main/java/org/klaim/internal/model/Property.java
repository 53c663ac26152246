package org.klaim.internal.model;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SourcePosition;

/**
 * A named property or measure.
 *
 * @param expression gives a {@code Boolean}, or any value for a measure, or throws {@link ProcessException}. It is pure
 *     and thread-safe, so its value depends only on the answers of the view.
 * @param after the {@code p} of {@code eventually c after p}, an expression of the same sort; else null
 */
public record Property(
        Kind kind,
        String name,
        SourcePosition place,
        Function<NetView, Object> expression,
        @Nullable Function<NetView, Object> after) {
    public Property(Kind kind, String name, SourcePosition place, Function<NetView, Object> expression) {
        this(kind, name, place, expression, null);
    }

    /** When a property is judged. */
    public enum Kind {
        ALWAYS,
        SOMETIMES,
        FINALLY,
        MEASURE,
        EVENTUALLY,
        STABILIZES;

        /** Whether a live or simulated run can judge it only once the net is at rest. */
        public boolean needsRest() {
            return this == FINALLY || isLiveness();
        }

        /** Whether it speaks of whole fair runs, and not of single states. */
        public boolean isLiveness() {
            return this == EVENTUALLY || this == STABILIZES;
        }
    }
}
