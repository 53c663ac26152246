package org.klaim.check.internal.properties;

import org.klaim.check.internal.state.FactMultiset;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Property;

/** Something that the search notes about a state: a decided property, an error, or the observed tuples. */
public sealed interface StateObservation {
    /** An {@code always} or {@code finally} is false here, or a {@code sometimes} is true. */
    record Decided(Property property) implements StateObservation {}

    /**
     * The condition of a liveness property is false here.
     *
     * @param property its position among those of the net
     * @param isTriggered whether it has an {@code after} that is true here
     */
    record Unmet(int property, boolean isTriggered) implements StateObservation {}

    /** A property has no value here, so it cannot be said to hold. */
    record EvaluationFailed(Property property) implements StateObservation {}

    /** The evaluation of a property fails here, or some move from here fails a process. */
    record Failed(Failure failure) implements StateObservation {}

    /** The tuples at the observed nodes. */
    record ObservedTuples(FactMultiset tuples) implements StateObservation {}
}
