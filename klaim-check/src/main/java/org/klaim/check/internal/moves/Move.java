package org.klaim.check.internal.moves;

import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Fault;

/** One step that a state allows. Its agent is the fact that makes it: a process, a budget, the schedule and so on. */
public sealed interface Move {
    /** A process completes its action, with the given tuple if it finds one. */
    record Act(
            InternedFact agent,
            ActionResult result,
            @Nullable InternedFact tuple) implements Move {}

    /** A process gives up on its action, which {@code lingers} if it has left for another node. */
    record Timeout(InternedFact agent, boolean lingers) implements Move {}

    /** An action that had timed out takes effect after all. */
    record Straggle(InternedFact agent, int index, @Nullable InternedFact tuple) implements Move {}

    /** A tuple that was taken for nobody goes back, or is lost with its taker's node. */
    record GoBack(InternedFact agent, boolean arrives) implements Move {}

    /** A fault is tried, on the given tuple or process if it needs one. */
    record Strike(
            InternedFact agent,
            Fault fault,
            boolean applies,
            @Nullable InternedFact victim) implements Move {}

    InternedFact agent();

    /** Whether a budget pays for it. */
    default boolean isMishap() {
        return agent().kind() == StateFact.Kind.ALLOWANCE;
    }

    /** Whether a state that allows it is not yet quiescent. */
    default boolean isRequired() {
        return !isMishap() && !(this instanceof Straggle);
    }
}
