package org.klaim.check.internal.moves;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Link;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/** Lists the faults that a state allows: those of the schedule and of budgets, and a replicated node's restart. */
public final class EnabledFaults {
    /** Each further node doubles the ways to split them. */
    private static final int MOST_PARTITIONED = 16;

    private final NetConstants constants;

    EnabledFaults(NetConstants constants) {
        this.constants = constants;
    }

    /** Adds the faults that a fact may cause now. */
    void add(DecodedState state, InternedFact actor, List<Move> moves) {
        switch (actor.fact()) {
            case StateFact.RemainingBudget remaining
            when constants.net().budgets().get(remaining.budget()).kind() == FaultBudget.Kind.SUSPECT ->
                addSuspicions(state, actor, remaining.among(), moves);
            case StateFact.RemainingBudget remaining ->
                faults(state, remaining).forEach(fault -> add(state, actor, fault, moves));
            case StateFact.MayHeal unused -> add(state, actor, new Fault.Partition(List.of()), moves);
            case StateFact.Down(Loc node)
            when constants.isReplicated(node) -> add(state, actor, new Fault.OfNode(Fault.Kind.RESTART, node), moves);
            case StateFact.NextScheduledFault(int next) -> {
                int before = moves.size();
                add(state, actor, constants.schedule().get(next), moves);
                if (moves.size() == before) {
                    moves.add(new Move.InjectFault(actor, constants.schedule().get(next), false, null, 0));
                }
            }
            default -> {}
        }
    }

    private List<Fault> faults(DecodedState state, StateFact.RemainingBudget remaining) {
        FaultBudget.Kind kind =
                constants.net().budgets().get(remaining.budget()).kind();
        List<Loc> among = remaining.among();
        List<Fault> faults = new ArrayList<>();
        if (kind == FaultBudget.Kind.CUT) {
            Set<Link> links = constants.declaredLinksAmong(among);
            state.extraLinks().stream()
                    .filter(link -> among.contains(link.a()) && among.contains(link.b()))
                    .forEach(links::add);
            links.forEach(link -> faults.add(new Fault.Cut(link)));
        } else if (kind == FaultBudget.Kind.PARTITION) {
            addPartitions(among.stream().distinct().toList(), faults);
        } else {
            for (Loc node : among) {
                Fault fault = kind.at(node);
                if (fault != null) {
                    faults.add(fault);
                }
            }
        }
        return faults;
    }

    /** Each {@code up} or {@code down} that can be told wrongly that one of the given nodes is down. */
    private static void addSuspicions(DecodedState state, InternedFact actor, List<Loc> among, List<Move> moves) {
        for (InternedFact victim : state.processes(running -> true)) {
            StateFact.Running running = (StateFact.Running) victim.fact();
            Loc by = running.process().here().home();
            List<Action> branches = SelectBranches.of(running.action());
            for (int branch = 0; branch < branches.size(); branch++) {
                Loc of = switch (branches.get(branch)) {
                    case Action.Up up -> up.node().home();
                    case Action.Down down -> down.node().home();
                    default -> by;
                };
                if (!of.equals(by) && among.contains(of) && state.alive(of)) {
                    moves.add(new Move.InjectFault(actor, new Fault.Suspect(by, of), true, victim, branch));
                }
            }
        }
    }

    /** Each way to cut some of the given nodes off from all the rest. */
    private void addPartitions(List<Loc> among, List<Fault> faults) {
        if (among.size() > MOST_PARTITIONED) {
            throw new InputException(
                    SourcePosition.of("may partition"),
                    "the checker tries every way to split the nodes, so it takes at most " + MOST_PARTITIONED
                            + " and not " + among.size() + "; name fewer with 'of'");
        }
        // If all nodes take part, a group and its complement are one partition.
        int free = among.size() == constants.net().nodes().size() ? among.size() - 1 : among.size();
        for (int members = 1; members < 1 << free; members++) {
            List<Loc> group = BitSet.valueOf(new long[] {members}).stream()
                    .mapToObj(among::get)
                    .toList();
            faults.add(new Fault.Partition(List.of(group)));
        }
    }

    /** Adds the ways in which a fault can apply; none if it cannot. */
    private static void add(DecodedState state, InternedFact actor, Fault fault, List<Move> moves) {
        switch (fault) {
            case Fault.Lose lose -> addForTuples(state, actor, fault, lose.node(), lose.pattern(), moves);
            case Fault.Duplicate duplicate -> {
                if (state.room(duplicate.node()) > 0) {
                    addForTuples(state, actor, fault, duplicate.node(), duplicate.pattern(), moves);
                }
            }
            case Fault.OfNode(Fault.Kind kind, Loc node)
            when kind == Fault.Kind.KILL -> {
                for (int i = state.firstActor(); i < state.facts().size(); i++) {
                    InternedFact victim = state.facts().get(i);
                    if (victim.fact() instanceof StateFact.Running running
                            && running.process().here().equals(node)) {
                        moves.add(new Move.InjectFault(actor, fault, true, victim, 0));
                    }
                }
            }
            default -> {
                if (applies(state, fault)) {
                    moves.add(new Move.InjectFault(actor, fault, true, null, 0));
                }
            }
        }
    }

    private static void addForTuples(
            DecodedState state,
            InternedFact actor,
            Fault fault,
            Loc node,
            @Nullable TemplateValue pattern,
            List<Move> moves) {
        for (int i = 0; i < state.tupleCount() && state.alive(node); i++) {
            if (state.matches(i, node, pattern) && state.tuple(i).isAvailable(true)) {
                for (int position : state.positions(state.tuple(i), false)) {
                    moves.add(new Move.InjectFault(
                            actor, fault, true, state.facts().get(i), position));
                }
            }
        }
    }

    private static boolean applies(DecodedState state, Fault fault) {
        if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc node)) {
            return state.alive(node) != (kind == Fault.Kind.RESTART);
        }
        return !(fault instanceof Fault.Cut(Link link)) || state.linked(link.a(), link.b());
    }
}
