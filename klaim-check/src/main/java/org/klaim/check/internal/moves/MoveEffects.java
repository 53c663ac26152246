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

/** What each move leads to. What a process does with a result depends on nothing else, so it is computed only once. */
public final class MoveEffects {
    /** A state that is not yet in its canonical form, with what the processes did on the way. */
    public record Effect(FactMultiset state, StepOutcome stepOutcome) {}

    private final NetConstants setting;
    private final Map<Loc, StepOutcome> boots = new ConcurrentHashMap<>();
    private volatile boolean orderObserved;

    public MoveEffects(NetConstants setting) {
        this.setting = setting;
    }

    /** Whether some process has done something that depends on the order of fresh localities. */
    public boolean isOrderObserved() {
        return orderObserved;
    }

    public Effect initial() {
        LocalComputation computation = computation();
        for (NodeSpec node : setting.net().nodes()) {
            boot(node, true, computation);
        }
        if (!setting.schedule().isEmpty()) {
            computation.add(new StateFact.Due(0));
        }
        List<FaultBudget> budgets = setting.net().budgets();
        for (int i = 0; i < budgets.size(); i++) {
            if (budgets.get(i).count() > 0) {
                computation.add(new StateFact.Allowance(
                        i, budgets.get(i).count(), budgets.get(i).among()));
            }
        }
        StepOutcome stepOutcome = computation.finish();
        return new Effect(stepOutcome.added(), stepOutcome);
    }

    public Effect of(FactMultiset state, Move move) {
        FactMultiset.Draft next = state.draft().remove(move.agent());
        StepOutcome stepOutcome = move instanceof Move.Act act ? act(act, next) : other(move, state, next);
        if (stepOutcome.added().processes() > 1 && move.agent().fact() instanceof StateFact.Running running) {
            stepOutcome = withinLimit(stepOutcome, state, running.process());
        }
        FactMultiset added = stepOutcome.added();
        for (int i = 0; i < added.size(); i++) {
            InternedFact item = added.item(i);
            if (item.fact() instanceof StateFact.Leftover leftover) {
                addLeftover(item, leftover, next);
            } else {
                next.add(item, added.count(i));
            }
        }
        return new Effect(next.finish(), stepOutcome);
    }

    private StepOutcome other(Move move, FactMultiset state, FactMultiset.Draft next) {
        if (move instanceof Move.Strike strike) {
            return strike(strike, state, next);
        }
        if (move instanceof Move.Straggle(InternedFact agent, int index, InternedFact tuple) && tuple != null) {
            next.remove(tuple);
        }
        StepOutcome known = move.agent().recall(move, StepOutcome.class);
        if (known != null) {
            return known;
        }
        LocalComputation computation = computation();
        StateFact fact = move.agent().fact();
        if (move instanceof Move.Timeout timeout && fact instanceof StateFact.Running running) {
            LateRequests left = running.lateRequests();
            Action.Directed action = (Action.Directed) running.action();
            computation.resume(running.process(), ActionResult.WITHDRAWN, timeout.lingers() ? left.plus(action) : left);
        } else if (move instanceof Move.Straggle straggle) {
            straggle(straggle, computation);
        } else if (move instanceof Move.GoBack back && back.arrives()) {
            computation.add(((StateFact.Returning) fact).tuple());
        }
        return move.agent().remember(move, computation.finish());
    }

    private StepOutcome act(Move.Act move, FactMultiset.Draft next) {
        StateFact.Running running = (StateFact.Running) move.agent().fact();
        Action action = running.action();
        InternedFact tuple = move.tuple();
        if (action instanceof Action.Relink(Loc peer, boolean login)) {
            rewire(new Link(running.process().here(), peer), login, next);
        } else if (action instanceof Action.Query query && query.verb() == Action.Verb.INALL) {
            next.removeIf(item -> item.fact() instanceof StateFact.Stored(Loc where, TupleValue tupleValue)
                    && where.equals(query.target())
                    && query.pattern().matches(tupleValue));
        } else if (tuple != null && ActionRenaming.takes(action)) {
            next.remove(tuple);
        }

        Object key = tuple != null ? tuple : move.result();
        StepOutcome known = move.agent().recall(key, StepOutcome.class);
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
        return move.agent().remember(key, computation.finish());
    }

    private static void deliver(Action.Directed action, LocalComputation computation) {
        if (action instanceof Action.Out(Loc target, TupleValue tupleValue)) {
            computation.add(new StateFact.Stored(target, tupleValue));
        } else if (action instanceof Action.Eval(Loc target, Code code)) {
            computation.start(code, target);
        }
    }

    private static void straggle(Move.Straggle move, LocalComputation computation) {
        StateFact.Leftover late = StateFact.Leftover.of(move.agent().fact());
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

    /** Equal leftovers merge, for the reason that {@link LateRequests} gives. */
    private void addLeftover(InternedFact item, StateFact.Leftover leftover, FactMultiset.Draft next) {
        LateRequests repeated = leftover.lateRequests().repeated();
        InternedFact merged = repeated == null ? null : setting.item(new StateFact.Leftover(leftover.from(), repeated));
        if (merged != null && next.has(merged)) {
            return;
        }
        if (merged != null && next.has(item)) {
            next.remove(item).add(merged);
        } else {
            next.add(item);
        }
    }

    private StepOutcome withinLimit(StepOutcome stepOutcome, FactMultiset state, ProcessSnapshot process) {
        int most = setting.net().limits().processes();
        if (state.processes() - 1 + stepOutcome.added().processes() <= most) {
            return stepOutcome;
        }
        LimitException limit = new LimitException("there are too many processes", "processes", most);
        return new StepOutcome(
                StepOutcome.NOTHING.added(),
                List.of(),
                List.of(EvaluationContext.refusal(process.place(), limit).at(process.here())));
    }

    private StepOutcome strike(Move.Strike move, FactMultiset state, FactMultiset.Draft next) {
        StateFact agent = move.agent().fact();
        if (agent instanceof StateFact.Due(int due)
                && due + 1 < setting.schedule().size()) {
            next.add(setting.item(new StateFact.Due(due + 1)));
        } else if (agent instanceof StateFact.Allowance(int budget, int left, List<Loc> among) && left > 1) {
            next.add(setting.item(new StateFact.Allowance(budget, left - 1, among)));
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
            case Fault.Cut(Link link) -> rewire(link, false, next);
            case Fault.Mend(Link link) -> rewire(link, true, next);
            case Fault.Partition(List<List<Loc>> groups) -> {
                next.removeIf(item -> item.kind() == StateFact.Kind.SPLIT);
                if (!groups.isEmpty()) {
                    next.add(setting.item(new StateFact.Split(groups)));
                }
            }
            default -> throw new IllegalArgumentException("a move cannot be " + fault);
        }
        return StepOutcome.NOTHING;
    }

    private void crash(Loc node, FactMultiset state, FactMultiset.Draft next) {
        boolean losesTuples = !setting.isReplicated(node);
        next.removeIf(item -> livesAt(item.fact(), node, losesTuples)
                || (item.fact() instanceof StateFact.Returning back
                        && (back.taker().equals(node) || livesAt(back.tuple(), node, losesTuples))));
        for (int i = state.start(StateFact.Kind.RETURNING); i < state.size(); i++) {
            if (state.item(i).fact() instanceof StateFact.Returning back
                    && back.taker().equals(node)) {
                next.add(setting.item(new StateFact.Returning(back.tuple(), node, true)), state.count(i));
            }
        }
        next.add(setting.item(new StateFact.Down(node)));
    }

    /** Whether a fact is a process of a node or of a locality made there, or with {@code tuples} one of their tuples. */
    private static boolean livesAt(StateFact fact, Loc node, boolean tuples) {
        if (fact instanceof StateFact.Stored tuple) {
            return tuples && tuple.where().node() == node.node();
        }
        if (fact instanceof StateFact.Running running) {
            return running.process().here().node() == node.node();
        }
        return fact instanceof StateFact.Leftover leftover && leftover.from().node() == node.node();
    }

    private void rewire(Link link, boolean add, FactMultiset.Draft next) {
        InternedFact opposite = setting.item(new StateFact.Wire(link, !add));
        if (next.has(opposite)) {
            next.remove(opposite);
        } else {
            next.add(setting.item(new StateFact.Wire(link, add)));
        }
    }

    private StepOutcome reboot(Loc node) {
        LocalComputation computation = computation();
        boot(setting.net().node(node), !setting.isReplicated(node), computation);
        return computation.finish();
    }

    private static void boot(NodeSpec node, boolean withTuples, LocalComputation computation) {
        if (withTuples) {
            node.tuples().forEach(tupleValue -> computation.add(new StateFact.Stored(node.loc(), tupleValue)));
        }
        node.processes().forEach(code -> computation.start(code, node.loc()));
    }

    private LocalComputation computation() {
        return new LocalComputation(setting, () -> orderObserved = true);
    }
}
