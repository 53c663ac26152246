package org.klaim.check.internal.moves;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NodeSpec;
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
    private final Map<Loc, StepOutcome> boots = new ConcurrentHashMap<>();
    private volatile boolean orderObserved;

    public MoveEffects(NetConstants constants) {
        this.constants = constants;
    }

    /** Whether some process has done something that depends on the order of fresh localities. */
    public boolean isOrderObserved() {
        return orderObserved;
    }

    public Effect initial() {
        LocalComputation computation = computation();
        for (NodeSpec node : constants.net().nodes()) {
            boot(node, true, computation);
        }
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
        return new Effect(outcome.added(), outcome);
    }

    public Effect of(FactMultiset state, Move move) {
        FactMultiset.Draft next = state.draft().remove(move.agent());
        StepOutcome outcome = move instanceof Move.Complete act ? act(act, next) : other(move, state, next);
        if (outcome.added().processes() > 1 && move.agent().fact() instanceof StateFact.Running running) {
            outcome = withinLimit(outcome, state, running.process());
        }
        FactMultiset added = outcome.added();
        for (int i = 0; i < added.size(); i++) {
            InternedFact item = added.get(i);
            if (item.fact() instanceof StateFact.OrphanedRequests orphaned) {
                addOrphaned(item, orphaned, next);
            } else {
                next.add(item, added.count(i));
            }
        }
        return new Effect(next.finish(), outcome);
    }

    private StepOutcome other(Move move, FactMultiset state, FactMultiset.Draft next) {
        if (move instanceof Move.InjectFault injection) {
            return injection(injection, state, next);
        }
        if (move instanceof Move.LateEffect(InternedFact agent, int index, InternedFact tuple) && tuple != null) {
            next.remove(tuple);
        }
        StepOutcome known = move.agent().cached(move, StepOutcome.class);
        if (known != null) {
            return known;
        }
        LocalComputation computation = computation();
        StateFact fact = move.agent().fact();
        if (move instanceof Move.Timeout timeout && fact instanceof StateFact.Running running) {
            LateRequests left = running.lateRequests();
            Action.Directed action = (Action.Directed) running.action();
            computation.resume(running.process(), ActionResult.WITHDRAWN, timeout.lingers() ? left.plus(action) : left);
        } else if (move instanceof Move.LateEffect lateEffect) {
            lateEffect(lateEffect, computation);
        } else if (move instanceof Move.ReturnTuple back && back.arrives()) {
            computation.add(((StateFact.Returning) fact).tuple());
        }
        return move.agent().cache(move, computation.finish());
    }

    private StepOutcome act(Move.Complete move, FactMultiset.Draft next) {
        StateFact.Running running = (StateFact.Running) move.agent().fact();
        Action action = running.action();
        InternedFact tuple = move.tuple();
        if (action instanceof Action.Relink(Loc peer, boolean login)) {
            changeLink(new Link(running.process().here(), peer), login, next);
        } else if (action instanceof Action.Query query && query.verb() == Action.Verb.INALL) {
            next.removeIf(item -> item.fact() instanceof StateFact.Stored(Loc where, TupleValue tupleValue)
                    && where.equals(query.target())
                    && query.pattern().matches(tupleValue));
        } else if (tuple != null && ActionRenaming.takes(action)) {
            next.remove(tuple);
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

    private static void deliver(Action.Directed action, LocalComputation computation) {
        if (action instanceof Action.Out(Loc target, TupleValue tupleValue)) {
            computation.add(new StateFact.Stored(target, tupleValue));
        } else if (action instanceof Action.Eval(Loc target, Code code)) {
            computation.start(code, target);
        }
    }

    private static void lateEffect(Move.LateEffect move, LocalComputation computation) {
        StateFact.OrphanedRequests late =
                StateFact.OrphanedRequests.of(move.agent().fact());
        LateRequests rest = late.lateRequests().after(move.index());
        if (move.agent().fact() instanceof StateFact.Running running) {
            computation.add(new StateFact.Running(running.process(), running.action(), rest));
        } else {
            computation.leave(late.from(), rest);
        }
        deliver(late.lateRequests().all().get(move.index()).action(), computation);
        if (move.tuple() != null) {
            computation.add(new StateFact.Returning(
                    (StateFact.Stored) move.tuple().fact(), late.from().home(), false));
        }
    }

    /** Equal sets of orphaned requests merge, for the reason that {@link LateRequests} gives. */
    private void addOrphaned(InternedFact item, StateFact.OrphanedRequests orphaned, FactMultiset.Draft next) {
        LateRequests repeated = orphaned.lateRequests().repeated();
        InternedFact merged =
                repeated == null ? null : constants.intern(new StateFact.OrphanedRequests(orphaned.from(), repeated));
        if (merged != null && next.has(merged)) {
            return;
        }
        if (merged != null && next.has(item)) {
            next.remove(item).add(merged);
        } else {
            next.add(item);
        }
    }

    private StepOutcome withinLimit(StepOutcome outcome, FactMultiset state, ProcessSnapshot process) {
        int most = constants.net().limits().processes();
        if (state.processes() - 1 + outcome.added().processes() <= most) {
            return outcome;
        }
        LimitException limit = new LimitException("there are too many processes", "processes", most);
        return new StepOutcome(
                StepOutcome.NOTHING.added(),
                List.of(),
                List.of(EvaluationContext.refusal(process.place(), limit).at(process.here())));
    }

    private StepOutcome injection(Move.InjectFault move, FactMultiset state, FactMultiset.Draft next) {
        StateFact agent = move.agent().fact();
        if (agent instanceof StateFact.NextScheduledFault(int due)
                && due + 1 < constants.schedule().size()) {
            next.add(constants.intern(new StateFact.NextScheduledFault(due + 1)));
        } else if (agent instanceof StateFact.RemainingBudget(int budget, int left, List<Loc> among) && left > 1) {
            next.add(constants.intern(new StateFact.RemainingBudget(budget, left - 1, among)));
        }
        InternedFact victim = move.victim();
        if (victim != null) {
            next.remove(victim);
            LocalComputation computation = computation();
            if (victim.fact() instanceof StateFact.Running running) {
                computation.leave(running.process().here(), running.lateRequests());
            }
            return computation.finish();
        }
        return move.applies() ? apply(move.fault(), state, next) : StepOutcome.NOTHING;
    }

    private StepOutcome apply(Fault fault, FactMultiset state, FactMultiset.Draft next) {
        switch (fault) {
            case Fault.OfNode(Fault.Kind kind, Loc node)
            when kind == Fault.Kind.RESTART -> {
                next.removeIf(item -> item.fact() instanceof StateFact.Down down
                        && down.node().equals(node));
                return boots.computeIfAbsent(node, this::reboot);
            }
            case Fault.OfNode(Fault.Kind kind, Loc node) when kind == Fault.Kind.CRASH -> crash(node, state, next);
            case Fault.OfNode wipe -> next.removeIf(item -> livesAt(item.fact(), wipe.node(), true));
            case Fault.Cut(Link link) -> changeLink(link, false, next);
            case Fault.Mend(Link link) -> changeLink(link, true, next);
            case Fault.Partition(List<List<Loc>> groups) -> {
                next.removeIf(item -> item.kind() == StateFact.Kind.PARTITIONED);
                if (!groups.isEmpty()) {
                    next.add(constants.intern(new StateFact.Partitioned(groups)));
                }
            }
            default -> throw new IllegalArgumentException("a move cannot be " + fault);
        }
        return StepOutcome.NOTHING;
    }

    private void crash(Loc node, FactMultiset state, FactMultiset.Draft next) {
        boolean losesTuples = !constants.isReplicated(node);
        next.removeIf(item -> livesAt(item.fact(), node, losesTuples)
                || (item.fact() instanceof StateFact.Returning back
                        && (back.taker().equals(node) || livesAt(back.tuple(), node, losesTuples))));
        for (int i = state.start(StateFact.Kind.RETURNING); i < state.size(); i++) {
            if (state.get(i).fact() instanceof StateFact.Returning back
                    && back.taker().equals(node)) {
                next.add(constants.intern(new StateFact.Returning(back.tuple(), node, true)), state.count(i));
            }
        }
        next.add(constants.intern(new StateFact.Down(node)));
    }

    /** Whether a fact is a process of a node or of a locality made there, or with {@code tuples} one of their tuples. */
    private static boolean livesAt(StateFact fact, Loc node, boolean tuples) {
        if (fact instanceof StateFact.Stored tuple) {
            return tuples && tuple.where().node() == node.node();
        }
        if (fact instanceof StateFact.Running running) {
            return running.process().here().node() == node.node();
        }
        return fact instanceof StateFact.OrphanedRequests orphaned
                && orphaned.from().node() == node.node();
    }

    private void changeLink(Link link, boolean add, FactMultiset.Draft next) {
        InternedFact opposite = constants.intern(new StateFact.LinkChange(link, !add));
        if (next.has(opposite)) {
            next.remove(opposite);
        } else {
            next.add(constants.intern(new StateFact.LinkChange(link, add)));
        }
    }

    private StepOutcome reboot(Loc node) {
        LocalComputation computation = computation();
        boot(constants.net().node(node), !constants.isReplicated(node), computation);
        return computation.finish();
    }

    private static void boot(NodeSpec node, boolean withTuples, LocalComputation computation) {
        if (withTuples) {
            node.tuples().forEach(tupleValue -> computation.add(new StateFact.Stored(node.loc(), tupleValue)));
        }
        node.processes().forEach(code -> computation.start(code, node.loc()));
    }

    private LocalComputation computation() {
        return new LocalComputation(constants, () -> orderObserved = true);
    }
}
