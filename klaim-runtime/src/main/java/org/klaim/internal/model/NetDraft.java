package org.klaim.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.topology.Graph;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** A net under construction, by the language's loader or by the Java builder. Not thread-safe. */
public final class NetDraft {
    final List<Link> links = new ArrayList<>();
    final List<Fault.Scheduled> schedule = new ArrayList<>();
    final List<FaultBudget> budgets = new ArrayList<>();
    final List<Property> properties = new ArrayList<>();
    final Map<String, Object> agents = new HashMap<>();
    final Map<String, String> origin = new LinkedHashMap<>();
    final List<SymmetricFamily> symmetricFamilies = new ArrayList<>();
    final Map<Object, SourcePosition> declarationPlaces = new HashMap<>();
    boolean linkAll;
    MapAnnotations mapData = MapAnnotations.NONE;
    Fairness fairness = Fairness.WEAK;
    Limits limits = Limits.DEFAULT;

    private final List<NodeDraft> nodes = new ArrayList<>();
    private final Map<String, Loc> byName = new LinkedHashMap<>();

    private static final class NodeDraft {
        final Loc loc;
        final String label;
        final Map<String, Object> bindings = new TreeMap<>();
        final List<TupleValue> tuples = new ArrayList<>();
        final List<Code> processes = new ArrayList<>();
        final boolean replicated;
        int capacity;
        int attempts;
        MatchOrder order = MatchOrder.UNSPECIFIED;
        Attributes attributes = Attributes.NONE;

        NodeDraft(Loc loc, String label, boolean replicated) {
            this.loc = loc;
            this.label = label;
            this.replicated = replicated;
        }

        NodeSpec finish() {
            return new NodeSpec(
                    loc,
                    label,
                    replicated,
                    capacity,
                    attempts,
                    order,
                    Collections.unmodifiableMap(new TreeMap<>(bindings)),
                    attributes,
                    List.copyOf(tuples),
                    List.copyOf(processes));
        }
    }

    /** A draft that holds all of a finished net. */
    public static NetDraft of(NetSpec net) {
        NetDraft draft = new NetDraft();
        for (NodeSpec spec : net.nodes()) {
            Loc loc = spec.loc();
            NodeDraft node = draft.at(draft.node(loc.toString(), spec.label(), loc.isPrivate(), spec.replicated()));
            node.capacity = spec.capacity();
            node.attempts = spec.attempts();
            node.order = spec.order();
            node.attributes = spec.attributes();
            node.bindings.putAll(spec.bindings());
            node.tuples.addAll(spec.tuples());
            node.processes.addAll(spec.processes());
        }
        draft.links.addAll(net.links());
        draft.linkAll = net.linkAll();
        draft.schedule.addAll(net.schedule());
        draft.budgets.addAll(net.budgets());
        draft.properties.addAll(net.properties());
        draft.symmetricFamilies.addAll(net.symmetricFamilies());
        draft.declarationPlaces.putAll(net.declarationPlaces());
        draft.mapData = net.mapData();
        draft.fairness = net.fairness();
        draft.agents.putAll(net.agents());
        draft.origin.putAll(net.origin());
        draft.limits = net.limits();
        return draft;
    }

    /** Declares the next node, whose name must be new. */
    public Loc node(String name, String label, boolean isPrivate, boolean replicated) {
        if (name.isBlank() || name.startsWith("#")) {
            throw new IllegalArgumentException("a node's name cannot be blank or start with '#': '" + name + "'");
        }
        Loc loc = Loc.declared(nodes.size(), name, isPrivate);
        if (byName.putIfAbsent(name, loc) != null) {
            throw new IllegalArgumentException("node '" + name + "' is declared twice");
        }
        nodes.add(new NodeDraft(loc, label, replicated));
        return loc;
    }

    /** The node declared so far under this name. */
    public Loc locality(String name) {
        Loc loc = byName.get(name);
        if (loc == null) {
            throw NetSpec.unknownNode(name, byName.keySet());
        }
        return loc;
    }

    public void link(Loc a, Loc b) {
        links.add(new Link(a, b));
    }

    /** Keeps the data of a map whose nodes were declared in order from the given one. */
    public void map(Loc first, Graph map) {
        mapData = mapData.with(first, map);
    }

    public void linkAll() {
        linkAll = true;
    }

    public void tuple(Loc node, TupleValue tupleValue) {
        at(node).tuples.add(tupleValue);
    }

    public void run(Loc node, Code code) {
        at(node).processes.add(code);
    }

    public void bind(Loc node, String name, Object value) {
        at(node).bindings.put(name, value);
    }

    public void attribute(Loc node, String name, Object value, boolean isPrivate) {
        Attributes before = at(node).attributes;
        if (before.get(name) != null) {
            throw new IllegalArgumentException("the attribute '" + name + "' is declared twice at " + node);
        }
        at(node).attributes = isPrivate ? before.withPrivate(name, value) : before.with(name, value);
    }

    public void capacity(Loc node, int tuples) {
        if (tuples < 1) {
            throw new IllegalArgumentException("the capacity of " + node + " must be at least 1, not " + tuples);
        }
        at(node).capacity = tuples;
    }

    public void attempts(Loc node, int attempts) {
        if (attempts < 1) {
            throw new IllegalArgumentException("the attempts of " + node + " must be at least 1, not " + attempts);
        }
        at(node).attempts = attempts;
    }

    public void order(Loc node, MatchOrder order) {
        at(node).order = order;
    }

    public void symmetric(SymmetricFamily family) {
        symmetricFamilies.add(family);
    }

    /** Adds to {@link NetSpec#declarationPlaces}. */
    public void declared(Object item, SourcePosition place) {
        if (!symmetricFamilies.isEmpty()) {
            declarationPlaces.put(item, place);
        }
    }

    public void fairness(Fairness fairness) {
        this.fairness = fairness;
    }

    public void schedule(long atNanos, Fault fault) {
        schedule.add(new Fault.Scheduled(atNanos, fault));
    }

    public void budget(FaultBudget budget) {
        budgets.add(budget);
    }

    public void property(Property property) {
        properties.add(property);
    }

    public void agent(String name, Object agent) {
        if (agents.putIfAbsent(name, agent) != null) {
            throw new IllegalArgumentException("agent '" + name + "' is registered twice");
        }
    }

    /** Adds to {@link NetSpec#origin}. */
    public void origin(String part, String value) {
        origin.put(part, value);
    }

    public Limits limits() {
        return limits;
    }

    public void limits(Limits limits) {
        this.limits = limits;
    }

    public NetSpec finish(CompiledCode library) {
        return new NetSpec(this, nodes.stream().map(NodeDraft::finish).toList(), library);
    }

    private NodeDraft at(Loc node) {
        return nodes.get(node.node());
    }
}
