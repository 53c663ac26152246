package org.klaim.check.internal.moves;

import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Fault;

/**
 * One step that a state allows. Its agent is the fact that takes the step: a process, a budget, the fault schedule and
 * so on.
 */
public sealed interface Move {
    /** A process completes its action, with the given tuple if it finds one. */
    record Complete(
            InternedFact agent,
            ActionResult result,
            @Nullable InternedFact tuple) implements Move {}

    /** A process gives up on its action, which {@code lingers} if it has left for another node. */
    record Timeout(InternedFact agent, boolean lingers) implements Move {}

    /** An action that had timed out takes effect after all. */
    record LateEffect(
            InternedFact agent, int index, @Nullable InternedFact tuple) implements Move {}

    /** A tuple that was taken for nobody goes back, or is lost with its taker's node. */
    record ReturnTuple(InternedFact agent, boolean arrives) implements Move {}

    /** A fault is tried, on the given tuple or process if it needs one. */
    record InjectFault(
            InternedFact agent,
            Fault fault,
            boolean applies,
            @Nullable InternedFact victim) implements Move {}

    InternedFact agent();

    /** Whether a budget pays for it. */
    default boolean isBudgeted() {
        return agent().kind() == StateFact.Kind.REMAINING_BUDGET;
    }

    /** Whether a state that allows it is not yet quiescent. */
    default boolean isRequired() {
        return !isBudgeted() && !(this instanceof LateEffect);
    }
}
