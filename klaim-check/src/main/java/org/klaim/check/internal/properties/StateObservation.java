package org.klaim.check.internal.properties;

import org.klaim.check.internal.state.FactMultiset;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Property;

/** What the search can observe in a state of a net. */
public sealed interface StateObservation {
    /** An {@code always} or {@code finally} is false here, or a {@code sometimes} is true. */
    record Decided(Property property) implements StateObservation {}

    /** A property has no value here, so it cannot be said to hold. */
    record Unclear(Property property) implements StateObservation {}

    /** The evaluation of a property fails here, or some move from here fails a process. */
    record Failed(Failure failure) implements StateObservation {}

    /** The tuples at the observed nodes. */
    record Shown(FactMultiset tuples) implements StateObservation {}
}
