package org.klaim.check.internal.moves;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.Fault;

/**
 * One step that a state allows. Its actor is the fact that takes the step: a process, a budget, the fault schedule and
 * so on. A position is one in a {@link StateFact.ArrivalOrder}, and 0 at a node that keeps no order.
 */
public sealed interface Move {
    /**
     * A process completes its action, or one branch of its {@code select}.
     *
     * @param tuple the one that it finds, claims or settles
     * @param receptions who gets the message of a {@code send}
     * @param mayStall whether it may as well wait for ever, behind an {@code outall} that has no room
     */
    record Complete(
            InternedFact actor,
            ActionResult result,
            @Nullable InternedFact tuple,
            List<Reception> receptions,
            boolean mayStall)
            implements Move {
        Complete(InternedFact actor, ActionResult result, @Nullable InternedFact tuple) {
            this(actor, result, tuple, List.of(), false);
        }

        /** The action that takes effect, which is never a {@code select}. */
        public Action action() {
            return SelectBranches.taken(((StateFact.Running) actor.fact()).action(), result);
        }
    }

    /** A process gets a message, in the given branch if it waits in a {@code select}. */
    record Reception(InternedFact receiver, int branch, Broadcast message) {
        public ActionResult result() {
            return SelectBranches.result(
                    ((StateFact.Running) receiver.fact()).action(),
                    branch,
                    new ActionResult.Found(message.values(), 0));
        }
    }

    /** A timer of a tuple fires. The tuple is the actor. */
    record Timer(InternedFact actor, Event event, int position) implements Move {
        public enum Event {
            DELAY_ENDS,
            EXPIRES,
            LEASE_LAPSES,
            /** A claim whose answer reached nobody is given back, and costs no attempt. */
            CLAIM_RETURNS
        }
    }

    /** A process gives up on its action. If a request has left for another node, it lingers. */
    record Timeout(InternedFact actor, Action.@Nullable Directed lingering) implements Move {}

    /** An action that had timed out takes effect after all. */
    record LateEffect(
            InternedFact actor, int index, @Nullable InternedFact tuple) implements Move {}

    /**
     * A tuple that was taken for nobody goes back, or is lost with its taker's node.
     *
     * @param borrower the process that waits for this, if one does
     */
    record ReturnTuple(
            InternedFact actor,
            boolean arrives,
            int position,
            @Nullable InternedFact borrower) implements Move {}

    /** A fault is tried, on the given tuple or process if it needs one. A suspicion's position is the branch that errs. */
    record InjectFault(
            InternedFact actor,
            Fault fault,
            boolean applies,
            @Nullable InternedFact victim,
            int position) implements Move {}

    InternedFact actor();

    /** The actor, and then the other processes that the move changes. */
    default List<InternedFact> participants() {
        if (this instanceof Complete complete && !complete.receptions.isEmpty()) {
            return Stream.concat(
                            Stream.of(actor()), complete.receptions.stream().map(Reception::receiver))
                    .toList();
        }
        InternedFact borrower = this instanceof ReturnTuple back ? back.borrower() : null;
        return borrower == null ? List.of(actor()) : List.of(actor(), borrower);
    }

    /** Whether it is a fault that a budget allows. */
    default boolean isBudgeted() {
        return actor().kind() == StateFact.Kind.REMAINING_BUDGET || actor().kind() == StateFact.Kind.MAY_HEAL;
    }

    /** Whether a state that allows it is not yet quiescent. */
    default boolean isRequired() {
        return this instanceof Complete complete ? !complete.mayStall : !isBudgeted() && !(this instanceof LateEffect);
    }
}
