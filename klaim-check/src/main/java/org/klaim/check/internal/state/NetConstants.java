package org.klaim.check.internal.state;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.CodeFeature;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.MatchOrder;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.Values;

/** What all the states of one search share: the net's description and the table of its facts. */
public final class NetConstants {
    private final NetSpec net;
    private final FactTable factTable = new FactTable();
    private final List<Fault> schedule;
    private final boolean keepsFreshOrder;
    private final boolean anyBounded;
    private final boolean anyOrdered;
    private final Set<CodeFeature> features;
    private final Map<Link, Integer> declaredLinks = new LinkedHashMap<>();

    public NetConstants(NetSpec net, boolean keepsFreshOrder) {
        this.net = net;
        this.keepsFreshOrder = keepsFreshOrder;
        schedule = net.schedule().stream()
                .map(Fault.Scheduled::fault)
                .filter(fault -> !isTimingOnly(fault))
                .toList();
        anyOrdered = net.nodes().stream().anyMatch(node -> node.order() == MatchOrder.ORDERED);
        features = net.library().features();
        anyBounded = net.localities().stream().anyMatch(this::isBounded);
        net.links().forEach(link -> declaredLinks.merge(link, 1, Integer::sum));
    }

    private static boolean isTimingOnly(Fault fault) {
        return fault instanceof Fault.Slow
                || fault instanceof Fault.Flaky
                || (fault instanceof Fault.OfNode(Fault.Kind kind, Loc node)
                        && (kind == Fault.Kind.PAUSE || kind == Fault.Kind.RESUME));
    }

    public NetSpec net() {
        return net;
    }

    public FactTable factTable() {
        return factTable;
    }

    /** The scheduled faults that change more than timing. */
    public List<Fault> schedule() {
        return schedule;
    }

    /** Whether states keep the order of their fresh localities; see {@link CanonicalNaming}. */
    public boolean keepsFreshOrder() {
        return keepsFreshOrder;
    }

    public boolean uses(CodeFeature feature) {
        return features.contains(feature);
    }

    /** Whether some fault may crash or wipe a node. */
    public boolean mayClearNodes() {
        return net.budgets().stream()
                        .anyMatch(budget ->
                                budget.kind() == FaultBudget.Kind.CRASH || budget.kind() == FaultBudget.Kind.WIPE)
                || schedule.stream()
                        .anyMatch(fault -> fault instanceof Fault.OfNode one
                                && (one.kind() == Fault.Kind.CRASH || one.kind() == Fault.Kind.WIPE));
    }

    public boolean anyBounded() {
        return anyBounded;
    }

    public InternedFact intern(StateFact fact) {
        return factTable.intern(net.symmetricFamilies().isEmpty() ? fact : sorted(fact));
    }

    /** Lists whose order means nothing must not tell symmetric nodes apart. */
    private StateFact sorted(StateFact fact) {
        return switch (fact) {
            case StateFact.Running running
            when running.action() instanceof Action.Choose(List<Object> options) ->
                new StateFact.Running(
                        running.process(),
                        new Action.Choose(options.stream()
                                .distinct()
                                .sorted(Values::compare)
                                .toList()),
                        running.lateRequests());
            case StateFact.Partitioned partition -> {
                Map<Loc, List<Loc>> groups = new TreeMap<>();
                for (Loc node : net.localities()) {
                    Loc first = net.localities().stream()
                            .filter(other -> !partition.separates(node, other))
                            .findFirst()
                            .orElseThrow();
                    groups.computeIfAbsent(first, unused -> new ArrayList<>()).add(node);
                }
                yield new StateFact.Partitioned(List.copyOf(groups.values()));
            }
            case StateFact.RemainingBudget budget -> budget.renamed(UnaryOperator.identity());
            default -> fact;
        };
    }

    /** Whether the home of a locality can fill up. No search gets as far as the default limit. */
    public boolean isBounded(Loc loc) {
        return net.capacity(loc) < Limits.DEFAULT.tuples();
    }

    /** Whether a locality serves its oldest match. With null, whether any does. */
    public boolean isOrdered(@Nullable Loc loc) {
        return anyOrdered && (loc == null || net.node(loc).order() == MatchOrder.ORDERED);
    }

    public boolean isReplicated(Loc loc) {
        return net.node(loc).replicated();
    }

    int declaredLinks(Loc a, Loc b) {
        int given = net.linkAll() && !a.isFresh() && !b.isFresh() && a.node() != b.node() ? 1 : 0;
        return declaredLinks.isEmpty() ? given : given + declaredLinks.getOrDefault(new Link(a, b), 0);
    }

    /** Every pair of some nodes that is declared to be linked. */
    public Set<Link> declaredLinksAmong(List<Loc> nodes) {
        Set<Link> links = new LinkedHashSet<>(declaredLinks.keySet());
        for (int i = 0; net.linkAll() && i < nodes.size(); i++) {
            for (Loc earlier : nodes.subList(0, i)) {
                links.add(new Link(earlier, nodes.get(i)));
            }
        }
        Set<Loc> inside = Set.copyOf(nodes);
        links.removeIf(link -> !inside.contains(link.a()) || !inside.contains(link.b()));
        return links;
    }
}
