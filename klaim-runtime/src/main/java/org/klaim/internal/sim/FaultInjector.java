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
import org.klaim.internal.sim.schedule.PlannedFault;
import org.klaim.internal.value.Loc;

/** Injects the planned faults of a schedule. One that finds no victim tries again after its node's next step. */
final class FaultInjector {
    private final SimulatedRun run;
    private final List<PlannedFault> waiting;
    private final long[] involvement;

    /** The involvement at which each node is to be looked at again. */
    private final long[] alarms;

    private boolean due;

    FaultInjector(SimulatedRun run, List<PlannedFault> faults) {
        this.run = run;
        waiting = new ArrayList<>(faults);
        involvement = new long[run.net.nodes().size()];
        alarms = new long[involvement.length];
        due = !faults.isEmpty();
        Arrays.fill(alarms, Long.MAX_VALUE);
        for (PlannedFault planned : faults) {
            if (planned.atNanos() > 0) {
                run.events.at(planned.atNanos(), () -> due = true);
            }
        }
    }

    /** A step has involved the node, as the place of its process or as its target. */
    void involve(int node) {
        due |= ++involvement[node] >= alarms[node];
    }

    long involvement(int node) {
        return involvement[node];
    }

    boolean isDue() {
        return due;
    }

    /** Injects one fault whose moment has come, if there is any. */
    void injectDue() {
        Arrays.fill(alarms, Long.MAX_VALUE);
        for (int i = 0; i < waiting.size(); i++) {
            PlannedFault planned = waiting.get(i);
            int node = planned.node();
            if (planned.atNanos() <= run.events.now()) {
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
        return true;
    }

    private @Nullable Fault fault(PlannedFault planned) {
        FaultBudget budget = run.net.budgets().get(planned.budget());
        Loc node = run.net.localities().get(planned.node());
        return switch (budget.kind()) {
            case CRASH -> new Fault.OfNode(Fault.Kind.CRASH, node);
            case WIPE -> new Fault.OfNode(Fault.Kind.WIPE, node);
            case KILL -> new Fault.OfNode(Fault.Kind.KILL, node);
            case LOSE -> new Fault.Lose(node, null);
            case DUPLICATE, RESTART, PARTITION, SUSPECT ->
                throw new UnsupportedOperationException("may " + budget.kind());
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
