package org.klaim.internal.model;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/**
 * One branch of a {@code select} as Java code gives it, before its names are looked up in a net.
 *
 * @param place a name or a {@link Loc}; null for the locality of the space that selects
 */
public record UnresolvedBranch(
        Kind kind, TemplateValue pattern, @Nullable Object place, PredicateText predicate) {
    /** What it waits for. */
    public enum Kind {
        IN,
        READ,
        DOWN,
        RECEIVE,
        AWAIT
    }
}
