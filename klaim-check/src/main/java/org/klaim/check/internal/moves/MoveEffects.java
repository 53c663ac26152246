package org.klaim.check.internal.moves;

import java.util.List;
import org.klaim.check.internal.state.ActionRenaming;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.LateRequests;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.lang.run.EvaluationContext;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Link;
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
    private final ComputationListener listener;

    public MoveEffects(NetConstants constants, ComputationListener listener) {
        this.listener = listener;
        this.constants = constants;
        faults = new FaultEffects(constants, this::computation);
    }

    public Effect initial() {
        LocalComputation computation = computation();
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
        next.facts().remove(move.agent());
        StepOutcome outcome = switch (move) {
            case Move.Complete complete -> complete(complete, state, next);
            case Move.Timeout timeout -> timeout(timeout);
            case Move.LateEffect late -> lateEffect(late, next);
            case Move.ReturnTuple back -> returnTuple(back, next);
            case Move.InjectFault injection -> faults.apply(injection, state, next);
        };
        if (outcome.added().processes() > 1 && move.agent().fact() instanceof StateFact.Running running) {
            outcome = withinLimit(outcome, state, running.process());
        }
        next.add(outcome);
        return new Effect(next.finish(), outcome);
    }

    private StepOutcome complete(Move.Complete move, FactMultiset state, NextState next) {
        StateFact.Running running = (StateFact.Running) move.agent().fact();
        Action action = running.action();
        InternedFact tuple = move.tuple();
        if (action instanceof Action.Relink(Loc peer, boolean login)) {
            next.changeLink(new Link(running.process().here(), peer), login);
        } else if (action instanceof Action.Query query && query.verb() == Action.Verb.INALL) {
            takeAll(query, state, next);
        } else if (tuple != null && ActionRenaming.takes(action)) {
            next.take(tuple, NextState.OLDEST);
        }

        Object key = tuple != null ? tuple : move.result();
        StepOutcome known = move.agent().cached(key, StepOutcome.class);
        if (known != null) {
            return known;
        }
        LocalComputation computation = computation();
        LateRequests lateRequests = running.lateRequests();
        if (action instanceof Action.Directed directed) {
            deliver(directed, computation);
            lateRequests = lateRequests.overtakenAt(directed.target());
        }
        computation.resume(running.process(), move.result(), lateRequests);
        return move.agent().cache(key, computation.finish());
    }

    private static void takeAll(Action.Query query, FactMultiset state, NextState next) {
        for (int i = 0; i < state.size() && state.get(i).fact() instanceof StateFact.Stored tuple; i++) {
            if (tuple.where().equals(query.target()) && query.pattern().matches(tuple.tupleValue())) {
                for (int copy = 0; copy < state.count(i); copy++) {
                    next.take(state.get(i), NextState.OLDEST);
                }
            }
        }
    }

    private static void deliver(Action.Directed action, LocalComputation computation) {
        if (action instanceof Action.Out(Loc target, TupleValue tupleValue)) {
            computation.add(new StateFact.Stored(target, tupleValue));
        } else if (action instanceof Action.Eval(Loc target, Code code)) {
            computation.start(code, target);
        }
    }

    private StepOutcome timeout(Move.Timeout move) {
        StepOutcome known = move.agent().cached(move, StepOutcome.class);
        if (known != null) {
            return known;
        }
        StateFact.Running running = (StateFact.Running) move.agent().fact();
        Action.Directed lingering = move.lingering();
        LocalComputation computation = computation();
        computation.resume(
                running.process(),
                ActionResult.WITHDRAWN,
                lingering == null
                        ? running.lateRequests()
                        : running.lateRequests().plus(lingering));
        return move.agent().cache(move, computation.finish());
    }

    private StepOutcome lateEffect(Move.LateEffect move, NextState next) {
        InternedFact tuple = move.tuple();
        if (tuple != null) {
            next.borrow(tuple);
        }
        StepOutcome known = move.agent().cached(move, StepOutcome.class);
        if (known != null) {
            return known;
        }
        LocalComputation computation = computation();
        StateFact.OrphanedRequests late =
                StateFact.OrphanedRequests.of(move.agent().fact());
        LateRequests rest = late.lateRequests().after(move.index());
        if (tuple != null && tuple.fact() instanceof StateFact.Stored taken) {
            computation.add(new StateFact.Returning(taken, late.from().home(), false));
            rest = constants.isOrdered(taken.where()) ? rest.borrowing(taken) : rest;
        }
        if (move.agent().fact() instanceof StateFact.Running running) {
            computation.add(new StateFact.Running(running.process(), running.action(), rest));
        } else {
            computation.leave(late.from(), rest);
        }
        deliver(late.lateRequests().all().get(move.index()).action(), computation);
        return move.agent().cache(move, computation.finish());
    }

    private StepOutcome returnTuple(Move.ReturnTuple move, NextState next) {
        StateFact.Stored tuple = ((StateFact.Returning) move.agent().fact()).tuple();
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

    private StepOutcome withinLimit(StepOutcome outcome, FactMultiset state, ProcessSnapshot process) {
        int most = constants.net().limits().processes();
        if (state.processes() - 1 + outcome.added().processes() <= most) {
            return outcome;
        }
        LimitException limit = new LimitException("there are too many processes", "processes", most);
        Failure failure = EvaluationContext.refusal(process.place(), limit).at(process.here());
        return new StepOutcome(StepOutcome.NOTHING.added(), List.of(), List.of(), List.of(failure));
    }

    private LocalComputation computation() {
        return new LocalComputation(constants, listener);
    }
}
