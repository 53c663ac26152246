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
import org.klaim.internal.value.Loc;

/** Lands the strikes of a schedule. One that finds no victim tries again after its node's next step. */
final class FaultInjector {
    private final SimulatedRun world;
    private final List<PlannedFault> waiting;
    private final long[] involvement;

    /** The involvement at which each node is to be looked at again. */
    private final long[] alarms;

    private boolean due;

    FaultInjector(SimulatedRun world, List<PlannedFault> strikes) {
        this.world = world;
        waiting = new ArrayList<>(strikes);
        involvement = new long[world.net.nodes().size()];
        alarms = new long[involvement.length];
        due = !strikes.isEmpty();
        Arrays.fill(alarms, Long.MAX_VALUE);
        for (PlannedFault strike : strikes) {
            if (strike.atNanos() > 0) {
                world.agenda.at(strike.atNanos(), () -> due = true);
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

    /** Lands one strike whose moment has come, if there is any. */
    void strike() {
        Arrays.fill(alarms, Long.MAX_VALUE);
        for (int i = 0; i < waiting.size(); i++) {
            PlannedFault strike = waiting.get(i);
            int node = strike.node();
            if (strike.atNanos() <= world.agenda.now()) {
                if (strike.afterSteps() <= involvement[node] && land(i)) {
                    return;
                }
                alarms[node] = Math.min(alarms[node], strike.afterSteps());
            }
        }
        due = false;
    }

    /** Lands a strike in a quiescent net, for which its moment would never come. Says whether there was one. */
    boolean strikeLate() {
        for (int i = 0; i < waiting.size(); i++) {
            if (land(i)) {
                return true;
            }
        }
        return false;
    }

    private boolean land(int index) {
        Fault fault = fault(waiting.get(index));
        if (fault == null || !world.apply(new FabricChange.Inject(fault))) {
            return false;
        }
        waiting.remove(index);
        return true;
    }

    private @Nullable Fault fault(PlannedFault strike) {
        FaultBudget budget = world.net.budgets().get(strike.budget());
        Loc node = world.net.localities().get(strike.node());
        return switch (budget.kind()) {
            case CRASH -> new Fault.OfNode(Fault.Kind.CRASH, node);
            case WIPE -> new Fault.OfNode(Fault.Kind.WIPE, node);
            case KILL -> new Fault.OfNode(Fault.Kind.KILL, node);
            case LOSE -> new Fault.Lose(node, null);
            case DUPLICATE, RESTART, PARTITION, SUSPECT ->
                throw new UnsupportedOperationException("may " + budget.kind());
            case CUT ->
                budget.among().stream()
                        .filter(peer -> world.fabric.links(node, peer) > 0)
                        .max(Comparator.comparingLong(peer -> appeal(strike, peer)))
                        .map(peer -> new Fault.Cut(new Link(node, peer)))
                        .orElse(null);
        };
    }

    /** Ranks the peers at random, so that the choice among them stays the same when other links come and go. */
    private static long appeal(PlannedFault strike, Loc peer) {
        return new SplittableRandom((long) strike.pick() << Integer.SIZE | peer.node()).nextLong();
    }
}
