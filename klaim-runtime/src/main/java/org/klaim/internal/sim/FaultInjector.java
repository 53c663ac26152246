package org.klaim.internal.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.sim.schedule.PlannedFault;
import org.klaim.internal.value.Loc;

/** Injects the planned faults of a schedule. One that finds no victim tries again after its node's next step. */
final class FaultInjector {
    private static final Fault HEAL = new Fault.Partition(List.of());

    /** A repair waits no longer, or a process that polls meanwhile would use up the steps of the run. */
    private static final long MOST_STEPS_BEFORE_REPAIR = 4_096;

    private final SimulatedRun run;
    private final List<PlannedFault> waiting;
    private final long[] involvement;

    /** The involvement at which each node is to be looked at again. */
    private final long[] alarms;

    /** The crashes, and the partition of a budget, that are still in force, oldest first. */
    private final List<Damage> damages = new ArrayList<>();

    private long repairAtStep = Long.MAX_VALUE;
    private boolean due;

    /** @param repair the restart or heal that would undo it */
    private record Damage(Fault repair, long nanos, long steps) {}

    FaultInjector(SimulatedRun run, List<PlannedFault> faults) {
        this.run = run;
        waiting = new ArrayList<>(faults);
        involvement = new long[run.net.nodes().size()];
        alarms = new long[involvement.length];
        due = !faults.isEmpty();
        Arrays.fill(alarms, Long.MAX_VALUE);
        for (PlannedFault planned : faults) {
            if (planned.atNanos() > 0 && !isRepair(planned)) {
                run.events.at(planned.atNanos(), () -> due = true);
            }
        }
    }

    /** A step has involved the node, as the place of its process or as its target. */
    void involve(int node) {
        due |= ++involvement[node] >= alarms[node] || run.steps >= repairAtStep;
    }

    long involvement(int node) {
        return involvement[node];
    }

    boolean isDue() {
        return due;
    }

    /** A fault has struck, out of a budget or not. */
    void struck(Fault fault) {
        damages.removeIf(damage -> damage.repair().equals(fault instanceof Fault.Partition ? HEAL : fault));
        if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc node) && kind == Fault.Kind.CRASH) {
            awaitRepair(new Fault.OfNode(Fault.Kind.RESTART, node));
        }
    }

    /** Injects one fault whose moment has come, if there is any. */
    void injectDue() {
        Arrays.fill(alarms, Long.MAX_VALUE);
        repairAtStep = Long.MAX_VALUE;
        for (int i = 0; i < waiting.size(); i++) {
            PlannedFault planned = waiting.get(i);
            int node = planned.node();
            if (hasTimeCome(planned)) {
                if (planned.afterSteps() <= involvement[node] && inject(i)) {
                    return;
                }
                alarms[node] = Math.min(alarms[node], planned.afterSteps());
            }
        }
        due = false;
    }

    /** Injects a fault into a quiescent net, for which its moment would never come. Says whether there was one. */
    boolean injectAtRest() {
        for (int i = 0; i < waiting.size(); i++) {
            if (inject(i)) {
                return true;
            }
        }
        return false;
    }

    private boolean inject(int index) {
        Fault fault = fault(waiting.get(index));
        if (fault == null || !run.apply(new FabricChange.Inject(fault))) {
            return false;
        }
        waiting.remove(index);
        if (fault instanceof Fault.Partition && !fault.equals(HEAL)) {
            awaitRepair(HEAL);
        }
        return true;
    }

    private boolean hasTimeCome(PlannedFault planned) {
        if (!isRepair(planned)) {
            return planned.atNanos() <= run.events.now();
        }
        Damage damage = damage(planned);
        if (damage == null) {
            return false;
        }
        long lastStep = damage.steps() + MOST_STEPS_BEFORE_REPAIR;
        repairAtStep = Math.min(repairAtStep, lastStep);
        return Nanos.after(damage.nanos(), planned.atNanos()) <= run.events.now() || run.steps >= lastStep;
    }

    private boolean isRepair(PlannedFault planned) {
        return planned.pick() == PlannedFault.HEAL || budget(planned).kind() == FaultBudget.Kind.RESTART;
    }

    private void awaitRepair(Fault repair) {
        damages.add(new Damage(repair, run.events.now(), run.steps));
        for (PlannedFault planned : waiting) {
            if (isRepair(planned)) {
                due = true;
                run.events.at(Nanos.after(run.events.now(), planned.atNanos()), () -> due = true);
            }
        }
    }

    /** What a planned repair would undo now, if anything. */
    private @Nullable Damage damage(PlannedFault planned) {
        FaultBudget budget = budget(planned);
        return damages.stream()
                .filter(damage -> damage.repair() instanceof Fault.OfNode restart
                        ? budget.kind() == FaultBudget.Kind.RESTART
                                && budget.among().contains(restart.node())
                        : budget.kind() == FaultBudget.Kind.PARTITION)
                .max(Comparator.comparingLong(
                        damage -> damage.repair() instanceof Fault.OfNode restart ? rank(planned, restart.node()) : 0))
                .orElse(null);
    }

    private FaultBudget budget(PlannedFault planned) {
        return run.net.budgets().get(planned.budget());
    }

    private @Nullable Fault fault(PlannedFault planned) {
        if (isRepair(planned)) {
            Damage damage = damage(planned);
            return damage == null ? null : damage.repair();
        }
        FaultBudget budget = budget(planned);
        Loc node = run.net.localities().get(planned.node());
        return switch (budget.kind()) {
            case CRASH, WIPE, KILL, RESTART, LOSE, DUPLICATE -> budget.kind().at(node);
            case PARTITION -> budget.partition(node, run.net.nodes().size(), new SplittableRandom(planned.pick()));
            case SUSPECT -> {
                Loc suspect = budget.among().get(planned.pick() % budget.among().size());
                yield suspect.equals(node) ? null : new Fault.Suspect(node, suspect);
            }
            case CUT ->
                budget.among().stream()
                        .filter(peer -> run.fabric.links(node, peer) > 0)
                        .max(Comparator.comparingLong(peer -> rank(planned, peer)))
                        .map(peer -> new Fault.Cut(new Link(node, peer)))
                        .orElse(null);
        };
    }

    /** Ranks the peers at random, so that the choice among them stays the same when other links come and go. */
    private static long rank(PlannedFault planned, Loc peer) {
        return new SplittableRandom((long) planned.pick() << Integer.SIZE | peer.node()).nextLong();
    }
}
