package org.klaim.check.internal.moves;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.LateRequests;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.check.internal.state.TupleStatus;
import org.klaim.internal.lang.run.EvaluationContext;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.CodeFeature;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * Computes the state that a move leads to. What a process does with a result depends on nothing else, so it is cached.
 */
public final class MoveEffects {
    /** A state that is not yet in its canonical form, with what the processes did on the way. */
    public record Effect(FactMultiset state, StepOutcome outcome) {}

    private final NetConstants constants;
    private final FaultEffects faults;
    private final LeaseRules leases;
    private final AttributeMoves attributes;
    private final ComputationListener listener;

    public MoveEffects(NetConstants constants, AttributeMoves attributes, ComputationListener listener) {
        this.attributes = attributes;
        this.listener = listener;
        this.constants = constants;
        faults = new FaultEffects(constants, this::computation);
        leases = new LeaseRules(constants);
    }

    public Effect initial() {
        LocalComputation computation = computation(StepOutcome.NOTHING.added());
        constants.net().nodes().forEach(node -> computation.boot(node, true));
        if (!constants.schedule().isEmpty()) {
            computation.add(new StateFact.NextScheduledFault(0));
        }
        List<FaultBudget> budgets = constants.net().budgets();
        for (int i = 0; i < budgets.size(); i++) {
            if (budgets.get(i).count() > 0) {
                computation.add(new StateFact.RemainingBudget(
                        i, budgets.get(i).count(), budgets.get(i).among()));
            }
        }
        StepOutcome outcome = computation.finish();
        NextState state = new NextState(constants, StepOutcome.NOTHING.added());
        state.add(outcome);
        return new Effect(state.finish(), outcome);
    }

    public Effect of(FactMultiset state, Move move) {
        NextState next = new NextState(constants, state);
        if (!(move instanceof Move.Timer)) {
            next.facts().remove(move.actor());
        }
        StepOutcome outcome = switch (move) {
            case Move.Complete complete -> complete(complete, state, next);
            case Move.Timeout timeout -> timeout(timeout, state);
            case Move.LateEffect late -> lateEffect(late, state, next);
            case Move.Timer timer -> {
                leases.fire(timer, next);
                yield StepOutcome.NOTHING;
            }
            case Move.ReturnTuple back -> returnTuple(back, next);
            case Move.InjectFault injection -> faults.apply(injection, state, next);
        };
        if (outcome.added().processes() > 1 && move.actor().fact() instanceof StateFact.Running running) {
            outcome = withinLimit(outcome, state, move.participants().size(), running.process());
        }
        next.add(outcome);
        return new Effect(next.finish(), outcome);
    }

    /** What a process is answered in a move: the given result, or a refusal if its action on attributes fails. */
    public ActionResult answer(
            FactMultiset state, InternedFact process, ActionResult result, @Nullable Broadcast received) {
        AttributeStep.Outcome outcome =
                SelectBranches.taken(((StateFact.Running) process.fact()).action(), result) instanceof Action.Guarded
                        ? attributes.outcome(state, process, SelectBranches.number(result), received)
                        : null;
        Failure failure = outcome == null ? null : outcome.failure();
        return failure == null ? result : new ActionResult.Refused(failure.message());
    }

    private StepOutcome complete(Move.Complete move, FactMultiset state, NextState next) {
        StateFact.Running running = (StateFact.Running) move.actor().fact();
        Loc here = running.process().here();
        Action action = move.action();
        InternedFact tuple = move.tuple();
        switch (action) {
            case Action.Query query when query.verb() == Action.Verb.INALL -> takeAll(query, state, next);
            case Action.Query query when tuple != null && query.verb().removes() -> next.take(tuple, NextState.OLDEST);
            case Action.Relink(Loc peer, boolean login) -> next.changeLink(new Link(here, peer), login);
            case Action.Claim unused when tuple != null -> LeaseRules.claim(tuple, here, next);
            case Action.Hold hold
            when move.result() instanceof ActionResult.Held -> leases.hold(hold, here, state, next);
            case Action.Settle settle when tuple != null -> leases.settle(settle, tuple, next);
            case Action.Guarded unused -> {
                return withReceptions(move, state, next);
            }
            default -> {}
        }
        Object key = key(
                tuple != null && move.result() instanceof ActionResult.Found ? tuple : move.result(),
                state,
                here,
                action);
        StepOutcome known = move.actor().cached(key, StepOutcome.class);
        if (known != null) {
            return known;
        }
        LocalComputation computation = computation(state);
        LateRequests lateRequests = running.lateRequests();
        if (action instanceof Action.Directed directed && !(move.result() instanceof ActionResult.Refused)) {
            deliver(directed, computation);
            lateRequests = directed.needsReach() ? lateRequests.overtakenAt(directed.target()) : lateRequests;
        }
        computation.resume(running.process(), move.result(), lateRequests);
        return move.actor().cache(key, computation.finish());
    }

    /** Adds to the key of a computation the attributes that it may read: those of its node, and of an eval's target. */
    private Object key(Object input, FactMultiset state, Loc here, Action action) {
        return constants.uses(CodeFeature.ATTRIBUTE_ACTIONS)
                ? Arrays.asList(
                        input,
                        state.attributesOf(here),
                        action instanceof Action.Eval eval ? state.attributesOf(eval.target()) : null)
                : input;
    }

    private StepOutcome withReceptions(Move.Complete move, FactMultiset state, NextState next) {
        StepOutcome outcome = onAttributes(move.actor(), move.result(), null, state, next);
        for (Move.Reception reception : move.receptions()) {
            next.facts().remove(reception.receiver());
            outcome = outcome.and(
                    onAttributes(reception.receiver(), reception.result(), reception.message(), state, next));
        }
        return outcome;
    }

    /** One process's part in an action on attributes. The outcome brings its node's new ones. */
    private StepOutcome onAttributes(
            InternedFact process,
            ActionResult result,
            @Nullable Broadcast received,
            FactMultiset state,
            NextState next) {
        StateFact.Running running = (StateFact.Running) process.fact();
        InternedFact before = state.attributesOf(running.process().here());
        if (before != null) {
            next.facts().remove(before);
        }
        Object key = Arrays.asList(result, before, received);
        StepOutcome known = process.cached(key, StepOutcome.class);
        if (known != null) {
            return known;
        }
        LocalComputation computation = computation(state);
        computation.resume(
                running,
                result,
                Objects.requireNonNull(attributes.outcome(state, process, SelectBranches.number(result), received)));
        return process.cache(key, computation.finish());
    }

    private static void takeAll(Action.Query query, FactMultiset state, NextState next) {
        for (int i = 0; i < state.size() && state.get(i).fact() instanceof StateFact.Stored tuple; i++) {
            if (tuple.where().equals(query.target())
                    && tuple.isAvailable(true)
                    && query.pattern().matches(tuple.tupleValue())) {
                for (int copy = 0; copy < state.count(i); copy++) {
                    next.take(state.get(i), NextState.OLDEST);
                }
            }
        }
    }

    private static void deliver(Action.Directed action, LocalComputation computation) {
        if (action instanceof Action.Out(Loc target, TupleValue tupleValue)) {
            computation.add(new StateFact.Stored(target, tupleValue));
        } else if (action instanceof Action.Put(Loc target, List<TupleEntry> entries)) {
            entries.forEach(entry ->
                    computation.add(new StateFact.Stored(target, entry.tupleValue(), TupleStatus.of(entry.terms()))));
        } else if (action instanceof Action.Eval(Loc target, Code code)) {
            computation.start(code, target);
        }
    }

    private StepOutcome timeout(Move.Timeout move, FactMultiset state) {
        StateFact.Running running = (StateFact.Running) move.actor().fact();
        Object key = key(move, state, running.process().here(), running.action());
        StepOutcome known = move.actor().cached(key, StepOutcome.class);
        if (known != null) {
            return known;
        }
        Action.Directed lingering = move.lingering();
        LocalComputation computation = computation(state);
        computation.resume(
                running.process(),
                ActionResult.WITHDRAWN,
                lingering == null
                        ? running.lateRequests()
                        : running.lateRequests().plus(lingering));
        return move.actor().cache(key, computation.finish());
    }

    private StepOutcome lateEffect(Move.LateEffect move, FactMultiset state, NextState next) {
        StateFact.OrphanedRequests late =
                StateFact.OrphanedRequests.of(move.actor().fact());
        Action.Directed action = late.lateRequests().all().get(move.index()).action();
        InternedFact tuple = move.tuple();
        if (action instanceof Action.Hold hold) {
            leases.hold(hold, null, state, next);
        } else if (tuple != null && action instanceof Action.Claim) {
            LeaseRules.claim(tuple, null, next);
        } else if (tuple != null) {
            next.borrow(tuple);
        }
        Object key = key(move, state, late.from(), action);
        StepOutcome known = move.actor().cached(key, StepOutcome.class);
        if (known != null) {
            return known;
        }
        LocalComputation computation = computation(state);
        LateRequests rest = late.lateRequests().after(move.index());
        if (tuple != null && action instanceof Action.Query && tuple.fact() instanceof StateFact.Stored taken) {
            computation.add(new StateFact.Returning(taken, late.from().home(), false));
            rest = constants.isOrdered(taken.where()) ? rest.borrowing(taken) : rest;
        }
        if (move.actor().fact() instanceof StateFact.Running running) {
            computation.add(new StateFact.Running(running.process(), running.action(), rest));
        } else {
            computation.leave(late.from(), rest);
        }
        deliver(action, computation);
        return move.actor().cache(key, computation.finish());
    }

    private StepOutcome returnTuple(Move.ReturnTuple move, NextState next) {
        StateFact.Stored tuple = ((StateFact.Returning) move.actor().fact()).tuple();
        if (move.arrives()) {
            next.putBack(constants.intern(tuple), move.position());
        } else {
            next.writeOff(constants.intern(tuple), move.position());
        }
        InternedFact borrower = move.borrower();
        if (borrower != null && borrower.fact() instanceof StateFact.Running running) {
            next.facts().remove(borrower);
            next.add(new StateFact.Running(
                    running.process(), running.action(), running.lateRequests().withoutLoansFrom(tuple.where())));
        }
        return StepOutcome.NOTHING;
    }

    private StepOutcome withinLimit(StepOutcome outcome, FactMultiset state, int movers, ProcessSnapshot process) {
        int most = constants.net().limits().processes();
        if (state.processes() - movers + outcome.added().processes() <= most) {
            return outcome;
        }
        LimitException limit = new LimitException("there are too many processes", "processes", most);
        Failure failure = EvaluationContext.refusal(process.place(), limit).at(process.here());
        return new StepOutcome(StepOutcome.NOTHING.added(), List.of(), List.of(), List.of(failure));
    }

    private LocalComputation computation(FactMultiset state) {
        return new LocalComputation(constants, listener, state);
    }
}
