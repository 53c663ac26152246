package org.klaim.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.value.Loc;

/** The immutable description of a net, which every engine starts from. {@link NetDraft} makes one. */
public final class NetSpec {
    private final List<NodeSpec> nodes;
    private final List<Link> links;
    private final boolean linkAll;
    private final List<Fault.Scheduled> schedule;
    private final List<FaultBudget> budgets;
    private final List<Property> properties;
    private final MapAnnotations mapData;
    private final Fairness fairness;
    private final Map<Object, SourcePosition> declarationPlaces;
    private final List<SymmetricFamily> symmetricFamilies;
    private final Map<String, Object> agents;
    private final CompiledCode library;
    private final Limits limits;
    private final Map<String, String> origin;
    private final List<Loc> localities;
    private final Map<String, Loc> byName = new LinkedHashMap<>();
    private final List<List<Loc>> neighbours;
    private final Set<String> attributeNames = new TreeSet<>();

    NetSpec(NetDraft draft, List<NodeSpec> nodes, CompiledCode library) {
        this.nodes = nodes;
        this.library = library;
        links = List.copyOf(draft.links);
        linkAll = draft.linkAll;
        schedule = draft.schedule.stream()
                .sorted(Comparator.comparingLong(Fault.Scheduled::atNanos))
                .toList();
        budgets = List.copyOf(draft.budgets);
        properties = List.copyOf(draft.properties);
        declarationPlaces = Map.copyOf(draft.declarationPlaces);
        mapData = draft.mapData;
        fairness = draft.fairness;
        symmetricFamilies = List.copyOf(draft.symmetricFamilies);
        agents = Collections.unmodifiableMap(new TreeMap<>(draft.agents));
        limits = draft.limits;
        origin = Collections.unmodifiableMap(new LinkedHashMap<>(draft.origin));
        localities = nodes.stream().map(NodeSpec::loc).toList();
        localities.forEach(loc -> byName.put(loc.toString(), loc));
        nodes.forEach(node -> attributeNames.addAll(node.attributes().values().keySet()));
        neighbours = adjacency();
    }

    private List<List<Loc>> adjacency() {
        List<Set<Loc>> sets = new ArrayList<>();
        nodes.forEach(node -> sets.add(new TreeSet<>()));
        for (Link link : links) {
            if (!link.a().equals(link.b())) {
                sets.get(link.a().node()).add(link.b());
                sets.get(link.b().node()).add(link.a());
            }
        }
        return sets.stream().map(List::copyOf).toList();
    }

    public List<NodeSpec> nodes() {
        return nodes;
    }

    /** The declaration of a locality's home. */
    public NodeSpec node(Loc loc) {
        return nodes.get(loc.node());
    }

    /** What the home of a locality starts and restarts with. */
    public Attributes attributes(Loc loc) {
        return node(loc).attributes();
    }

    /** The attributes that some node declares. */
    public Set<String> attributeNames() {
        return Collections.unmodifiableSet(attributeNames);
    }

    /** The declared nodes in order. */
    public List<Loc> localities() {
        return localities;
    }

    /**
     * The locality with the given text, as {@link Loc#toString} writes it.
     *
     * @throws IllegalArgumentException if there is none, naming the nearest
     */
    public Loc locality(String name) {
        Loc declared = byName.get(name);
        if (declared != null) {
            return declared;
        }
        if (name.matches("#[0-9a-f]{1,16}@[^#].*")) {
            int at = name.indexOf('@');
            return locality(name.substring(at + 1)).fresh(Long.parseUnsignedLong(name.substring(1, at), 16));
        }
        throw unknownNode(name, byName.keySet());
    }

    static IllegalArgumentException unknownNode(String name, Set<String> known) {
        return new IllegalArgumentException("unknown node '" + name + "'" + SpellingSuggestions.hint(name, known));
    }

    /** The links declared one by one, parallel ones repeated. {@link #linkAll} adds to these. */
    public List<Link> links() {
        return links;
    }

    /** Whether every pair of distinct declared nodes has one more link. */
    public boolean linkAll() {
        return linkAll;
    }

    /** The distinct other nodes that a locality is declared to be linked to, in order. */
    public List<Loc> neighbours(Loc loc) {
        if (loc.isFresh()) {
            return List.of();
        }
        return linkAll ? localities.stream().filter(other -> !other.equals(loc)).toList() : neighbours.get(loc.node());
    }

    public MapAnnotations mapData() {
        return mapData;
    }

    /** The scheduled faults by time, and in file order at the same time. */
    public List<Fault.Scheduled> schedule() {
        return schedule;
    }

    public List<FaultBudget> budgets() {
        return budgets;
    }

    /** Properties and measures, in file order. */
    public List<Property> properties() {
        return properties;
    }

    /**
     * In a net with symmetric families, where each link, fault and budget is declared, and each list of a node and one
     * of its tuples, processes or attribute names. Other nets never need to know, and have none.
     */
    public Map<Object, SourcePosition> declarationPlaces() {
        return declarationPlaces;
    }

    public Fairness fairness() {
        return fairness;
    }

    public List<SymmetricFamily> symmetricFamilies() {
        return symmetricFamilies;
    }

    /** The {@code org.klaim.Agent}s that {@link AgentCall}s may name. */
    public Map<String, Object> agents() {
        return agents;
    }

    public CompiledCode library() {
        return library;
    }

    public Limits limits() {
        return limits;
    }

    /** How many tuples the home of a locality can hold. */
    public int capacity(Loc loc) {
        int own = node(loc).capacity();
        return own > 0 ? own : limits.tuples();
    }

    /**
     * What the net was made from, to tell two nets apart and say how they differ: {@code "source"} maps to a digest of
     * the program, {@code "param n"} to a value, and so on. Free of paths, comments and line endings.
     */
    public Map<String, String> origin() {
        return origin;
    }

    /** This net with every node unordered that says nothing of its order. */
    public NetSpec withAnyMatch() {
        NetDraft draft = NetDraft.of(this);
        nodes.stream()
                .filter(node -> node.order() == MatchOrder.UNSPECIFIED)
                .forEach(node -> draft.order(node.loc(), MatchOrder.UNORDERED));
        return draft.finish(library);
    }
}
