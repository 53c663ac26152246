package org.klaim.check.internal.moves;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.value.Loc;

/** Applies a fault to a state. */
final class FaultEffects {
    private final NetConstants constants;
    private final Function<FactMultiset, LocalComputation> computations;
    private final Map<List<Object>, StepOutcome> restarts = new ConcurrentHashMap<>();

    FaultEffects(NetConstants constants, Function<FactMultiset, LocalComputation> computations) {
        this.constants = constants;
        this.computations = computations;
    }

    /** Changes the next state, from which the actor has been removed, and returns what is still to be added. */
    StepOutcome apply(Move.InjectFault move, FactMultiset state, NextState next) {
        StateFact actor = move.actor().fact();
        if (actor instanceof StateFact.NextScheduledFault(int due)
                && due + 1 < constants.schedule().size()) {
            next.add(new StateFact.NextScheduledFault(due + 1));
        } else if (actor instanceof StateFact.RemainingBudget remaining) {
            next.addRestOf(remaining);
        }
        InternedFact victim = move.victim();
        if (victim != null) {
            return strike(move, victim, state, next);
        }
        if (!move.applies()) {
            return StepOutcome.NOTHING;
        }
        switch (move.fault()) {
            case Fault.OfNode(Fault.Kind kind, Loc node)
            when kind == Fault.Kind.RESTART -> {
                next.facts()
                        .removeIf(item -> item.fact() instanceof StateFact.Down down
                                && down.node().equals(node));
                return restarts.computeIfAbsent(
                        List.of(node, state.attributes(node, constants.net())), unused -> restart(node, state));
            }
            case Fault.OfNode(Fault.Kind kind, Loc node) when kind == Fault.Kind.CRASH -> crash(node, state, next);
            case Fault.OfNode wipe -> next.facts().removeIf(item -> livesAt(item.fact(), wipe.node(), true));
            case Fault.Cut(Link link) -> next.changeLink(link, false);
            case Fault.Mend(Link link) -> next.changeLink(link, true);
            case Fault.Partition(List<List<Loc>> groups) ->
                partition(groups, actor instanceof StateFact.RemainingBudget, next);
            default -> throw new IllegalArgumentException("a move cannot be " + move.fault());
        }
        return StepOutcome.NOTHING;
    }

    private StepOutcome strike(Move.InjectFault move, InternedFact victim, FactMultiset state, NextState next) {
        if (victim.fact() instanceof StateFact.Running running) {
            next.facts().remove(victim);
            LocalComputation computation = computations.apply(state);
            if (move.fault() instanceof Fault.Suspect) {
                computation.resume(
                        running.process(),
                        SelectBranches.suspicion(running.action(), move.position()),
                        running.lateRequests());
            } else {
                computation.leave(running.process().here(), running.lateRequests());
            }
            return computation.finish();
        }
        if (move.fault() instanceof Fault.Duplicate) {
            next.duplicate(victim, move.position());
        } else {
            next.take(victim, move.position());
        }
        return StepOutcome.NOTHING;
    }

    private static void partition(List<List<Loc>> groups, boolean mayHeal, NextState next) {
        next.facts()
                .removeIf(item -> item.kind() == StateFact.Kind.PARTITIONED || item.kind() == StateFact.Kind.MAY_HEAL);
        if (!groups.isEmpty()) {
            next.add(new StateFact.Partitioned(groups));
        }
        if (mayHeal) {
            next.add(new StateFact.MayHeal());
        }
    }

    private void crash(Loc node, FactMultiset state, NextState next) {
        boolean losesTuples = !constants.isReplicated(node);
        next.facts()
                .removeIf(item -> livesAt(item.fact(), node, losesTuples)
                        || (item.fact() instanceof StateFact.Returning back
                                && back.taker().equals(node)));
        for (int i = state.start(StateFact.Kind.RETURNING); i < state.size(); i++) {
            if (state.get(i).fact() instanceof StateFact.Returning back
                    && back.taker().equals(node)) {
                next.facts().add(constants.intern(new StateFact.Returning(back.tuple(), node, true)), state.count(i));
            }
        }
        next.add(new StateFact.Down(node));
    }

    /** Whether a fact is a process of a node or of a locality made there, or with {@code tuples} a tuple or attribute of theirs. */
    private static boolean livesAt(StateFact fact, Loc node, boolean tuples) {
        Loc where = switch (fact) {
            case StateFact.Running running -> running.process().here();
            case StateFact.OrphanedRequests orphaned -> orphaned.from();
            case StateFact.Stored tuple when tuples -> tuple.where();
            case StateFact.ArrivalOrder order when tuples -> order.where();
            case StateFact.ChangedAttributes changed when tuples -> changed.node();
            case StateFact.Returning back when tuples -> back.tuple().where();
            default -> null;
        };
        return where != null && where.node() == node.node();
    }

    private StepOutcome restart(Loc node, FactMultiset state) {
        LocalComputation computation = computations.apply(state);
        computation.boot(constants.net().node(node), !constants.isReplicated(node));
        return computation.finish();
    }
}
