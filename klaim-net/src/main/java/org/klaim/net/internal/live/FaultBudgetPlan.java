package org.klaim.net.internal.live;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/** Decides from the seed alone how a live run spends its fault budgets, so that all hosts agree without a word. */
final class FaultBudgetPlan {
    /** A fault strikes within this many steps of its node, and early steps are likelier. */
    private static final int LATEST_STEP = 16;

    /** A node can suffer a wipe, a kill or a loss again, but a huge budget must not draw out the run. */
    private static final int MOST_WITH_REPEATS = 16;

    private FaultBudgetPlan() {}

    /** The traps of each declared node that has any. */
    static Map<Loc, List<BudgetFaultTrigger.Trap>> plan(NetSpec net, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Map<Loc, List<BudgetFaultTrigger.Trap>> plan = new HashMap<>();
        for (FaultBudget budget : net.budgets()) {
            for (Fault fault : draw(net, budget, random)) {
                Loc node = fault instanceof Fault.Cut cut
                        ? cut.link().a()
                        : requireNonNull(new FabricChange.Inject(fault).subject());
                long step = (long) Math.pow(LATEST_STEP, random.nextDouble()) - 1;
                plan.computeIfAbsent(node, unused -> new ArrayList<>()).add(new BudgetFaultTrigger.Trap(step, fault));
            }
        }
        return plan;
    }

    private static List<Fault> draw(NetSpec net, FaultBudget budget, Random random) {
        List<Fault> options = new ArrayList<>();
        switch (budget.kind()) {
            case CRASH -> budget.among().forEach(node -> options.add(new Fault.OfNode(Fault.Kind.CRASH, node)));
            case WIPE -> budget.among().forEach(node -> options.add(new Fault.OfNode(Fault.Kind.WIPE, node)));
            case KILL -> budget.among().forEach(node -> options.add(new Fault.OfNode(Fault.Kind.KILL, node)));
            case LOSE -> budget.among().forEach(node -> options.add(new Fault.Lose(node, null)));
            case DUPLICATE, RESTART, PARTITION, SUSPECT ->
                throw new UnsupportedOperationException("may " + budget.kind());
            case CUT -> links(net, budget, random).forEach(link -> options.add(new Fault.Cut(link)));
        }
        Collections.shuffle(options, random);
        int distinct = options.size();
        boolean repeats = budget.kind() != FaultBudget.Kind.CRASH && budget.kind() != FaultBudget.Kind.CUT;
        while (repeats && distinct > 0 && options.size() < Math.min(budget.count(), MOST_WITH_REPEATS)) {
            options.add(options.get(random.nextInt(distinct)));
        }
        return options.subList(0, Math.min(budget.count(), options.size()));
    }

    private static List<Link> links(NetSpec net, FaultBudget budget, Random random) {
        Set<Loc> among = new HashSet<>(budget.among());
        List<Link> links = new ArrayList<>(net.links());
        links.removeIf(link -> !among.contains(link.a()) || !among.contains(link.b()));
        if (net.linkAll()) {
            // The pairs of a few nodes are as good as all pairs, of which there may be millions.
            List<Loc> nodes = new ArrayList<>(new LinkedHashSet<>(budget.among()));
            Collections.shuffle(nodes, random);
            for (int b = 1; b < nodes.size() && b <= 2L * budget.count() && links.size() < 1_000_000; b++) {
                for (int a = 0; a < b; a++) {
                    links.add(new Link(nodes.get(a), nodes.get(b)));
                }
            }
        }
        return links;
    }
}
