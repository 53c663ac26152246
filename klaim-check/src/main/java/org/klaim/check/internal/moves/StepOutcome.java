package org.klaim.check.internal.moves;

import java.util.List;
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
}
