package org.klaim.net.internal.live.budgets;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/** Decides from the seed alone how a live run spends its fault budgets, so that all hosts agree without a word. */
public final class FaultBudgetPlan {
    /** A fault strikes within this many steps of its node, and early steps are likelier. */
    private static final int LATEST_STEP = 16;

    /** A node can suffer a wipe, a kill or a loss again, but a huge budget must not draw out the run. */
    private static final int MOST_WITH_REPEATS = 16;

    private static final long AT_REST = Long.MAX_VALUE;

    private final NetSpec net;
    private final Random random;
    private final Map<Loc, List<BudgetFaultTrigger.Pending>> byNode = new HashMap<>();

    /** The nodes that will crash and have no restart yet, with the step of the crash. */
    private final Map<Loc, Long> crashes = new HashMap<>();

    private FaultBudgetPlan(NetSpec net, Random random) {
        this.net = net;
        this.random = random;
        for (Fault.Scheduled scheduled : net.schedule()) {
            if (isCrash(scheduled.fault())) {
                crashes.put(((Fault.OfNode) scheduled.fault()).node(), AT_REST);
            }
        }
    }

    /** The pending faults of each declared node that has any. */
    public static Map<Loc, List<BudgetFaultTrigger.Pending>> plan(NetSpec net, long seed) {
        FaultBudgetPlan plan = new FaultBudgetPlan(net, new Random(new SplittableRandom(seed).nextLong()));
        for (FaultBudget budget : net.budgets()) {
            plan.draw(budget).forEach(plan::add);
        }
        net.budgets().stream()
                .filter(budget -> budget.kind() == FaultBudget.Kind.RESTART)
                .forEach(plan::addRestarts);
        return plan.byNode;
    }

    private void add(Fault fault) {
        Loc node = switch (fault) {
            case Fault.Cut cut -> cut.link().a();
            case Fault.Partition partition -> partition.groups().getFirst().getFirst();
            default -> requireNonNull(new FabricChange.Inject(fault).subject());
        };
        long step = step();
        add(node, step, fault);
        if (isCrash(fault)) {
            crashes.put(node, step);
        }
        // A budget may end its own partition only, and cannot know whether a scheduled one has replaced that.
        if (fault instanceof Fault.Partition
                && net.schedule().stream().noneMatch(scheduled -> scheduled.fault() instanceof Fault.Partition)
                && random.nextInt(4) > 0) {
            add(node, step + step(), new Fault.Partition(List.of()));
        }
    }

    /** Restarts nodes that will have crashed: after a scheduled crash, once the net is at rest. */
    private void addRestarts(FaultBudget budget) {
        List<Loc> nodes = new ArrayList<>(budget.among());
        Collections.shuffle(nodes, random);
        nodes.stream().filter(crashes::containsKey).limit(budget.count()).forEachOrdered(node -> {
            long crash = requireNonNull(crashes.remove(node));
            add(node, crash == AT_REST ? AT_REST : crash + step(), new Fault.OfNode(Fault.Kind.RESTART, node));
        });
    }

    private void add(Loc node, long step, Fault fault) {
        byNode.computeIfAbsent(node, unused -> new ArrayList<>()).add(new BudgetFaultTrigger.Pending(step, fault));
    }

    private long step() {
        return (long) Math.pow(LATEST_STEP, random.nextDouble()) - 1;
    }

    private static boolean isCrash(Fault fault) {
        return fault instanceof Fault.OfNode ofNode && ofNode.kind() == Fault.Kind.CRASH;
    }

    private List<Fault> draw(FaultBudget budget) {
        List<Fault> options = new ArrayList<>();
        Stream<@Nullable Fault> candidates = switch (budget.kind()) {
            case CRASH, WIPE, KILL, LOSE, DUPLICATE -> budget.among().stream().map(budget.kind()::at);
            case CUT -> links(budget).stream().map(Fault.Cut::new);
            case PARTITION ->
                budget.among().stream()
                        .map(node -> budget.partition(node, net.nodes().size(), random));
            case SUSPECT -> net.localities().stream().map(node -> suspicion(budget, node));
            case RESTART -> Stream.empty();
        };
        candidates.filter(Objects::nonNull).forEachOrdered(options::add);
        Collections.shuffle(options, random);
        int distinct = options.size();
        boolean repeats = budget.kind() != FaultBudget.Kind.CRASH && budget.kind() != FaultBudget.Kind.CUT;
        while (repeats && distinct > 0 && options.size() < Math.min(budget.count(), MOST_WITH_REPEATS)) {
            options.add(options.get(random.nextInt(distinct)));
        }
        return options.subList(0, Math.min(budget.count(), options.size()));
    }

    private List<Link> links(FaultBudget budget) {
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

    private @Nullable Fault suspicion(FaultBudget budget, Loc by) {
        List<Loc> others =
                budget.among().stream().filter(node -> !node.equals(by)).toList();
        return others.isEmpty() ? null : new Fault.Suspect(by, others.get(random.nextInt(others.size())));
    }
}
