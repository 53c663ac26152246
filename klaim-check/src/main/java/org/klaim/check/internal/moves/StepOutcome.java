package org.klaim.check.internal.moves;

import java.util.List;
import java.util.stream.Stream;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.internal.model.Failure;
import org.klaim.internal.value.Loc;

/**
 * What a step adds to a state, prints and fails, once its processes have computed up to their next actions.
 *
 * @param added the facts that it brings
 * @param queued those of them that are tuples for ordered nodes, in their order
 */
public record StepOutcome(
        FactMultiset added, List<InternedFact> queued, List<Printed> printed, List<Failure> failures) {
    static final StepOutcome NOTHING = new StepOutcome(FactMultiset.of(List.of()), List.of(), List.of(), List.of());

    public record Printed(Loc at, String text) {}

    /** This outcome and then another. */
    StepOutcome and(StepOutcome other) {
        FactMultiset.Draft both = added.draft();
        for (int i = 0; i < other.added.size(); i++) {
            both.add(other.added.get(i), other.added.count(i));
        }
        return new StepOutcome(
                both.finish(),
                joined(queued, other.queued),
                joined(printed, other.printed),
                joined(failures, other.failures));
    }

    private static <T> List<T> joined(List<T> first, List<T> second) {
        return second.isEmpty()
                ? first
                : Stream.concat(first.stream(), second.stream()).toList();
    }
}
