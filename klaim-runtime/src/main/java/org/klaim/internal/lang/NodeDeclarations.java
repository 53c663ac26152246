package org.klaim.internal.lang;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.klaim.internal.lang.run.TypeChecks;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Decl.NodeModifier;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.model.MatchOrder;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.SymmetricFamily;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.topology.Graph;
import org.klaim.internal.topology.GraphGenerators;
import org.klaim.internal.topology.MapFiles;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;

/** Declares nodes, families and topologies. */
final class NodeDeclarations {
    private static final int MOST_NODES = 1_000_000;

    private static final List<String> SHAPES = List.of(
            "line(n)",
            "ring(n)",
            "star(n)",
            "mesh(n)",
            "grid(rows, columns)",
            "tree(n, fanout)",
            "random(n, probability, seed)",
            "file(path)");

    private final NetDraft draft;
    private final DeclarationEvaluator evaluation;
    private final SourceFiles sources;
    private final ParamResolver params;
    private final Set<String> mapPaths = new HashSet<>();
    private final Map<String, Graph> maps = new LinkedHashMap<>();
    private int count;

    NodeDeclarations(NetDraft draft, DeclarationEvaluator evaluation, SourceFiles sources, ParamResolver params) {
        this.draft = draft;
        this.evaluation = evaluation;
        this.sources = sources;
        this.params = params;
    }

    /** Whether a value is the path of a map that was read. */
    boolean isMapPath(Object value) {
        return value instanceof String path && mapPaths.contains(path);
    }

    void declare(Decl.Node node) {
        Expr size = node.count();
        int members = size == null ? 1 : evaluation.count(size, "the size of a family", 0, MOST_NODES);
        reserve(members, node.place());
        Expr limit = node.capacity();
        int capacity = limit == null ? 0 : evaluation.count(limit, "a capacity", 1, Integer.MAX_VALUE);
        Expr tries = node.attempts();
        int attempts = tries == null ? 0 : evaluation.count(tries, "the number of attempts", 1, Integer.MAX_VALUE);
        Set<NodeModifier> modifiers = node.modifiers();
        Loc[] family = new Loc[members];
        for (int i = 0; i < members; i++) {
            String name = size == null ? node.name() : member(node.name(), i);
            Loc loc = draft.node(
                    name, name, modifiers.contains(NodeModifier.PRIVATE), modifiers.contains(NodeModifier.REPLICATED));
            if (capacity > 0) {
                draft.capacity(loc, capacity);
            }
            if (attempts > 0) {
                draft.attempts(loc, attempts);
            }
            draft.order(loc, order(modifiers));
            family[i] = loc;
        }
        if (modifiers.contains(NodeModifier.SYMMETRIC)) {
            if (size == null) {
                throw new InputException(
                        node.place(), "only a family can be symmetric, as in: symmetric node " + node.name() + "[3]");
            }
            draft.symmetric(new SymmetricFamily(node.name(), node.place(), List.of(family)));
        }
        evaluation.globals().define(node.name(), size == null ? family[0] : ListValue.from(List.of(family)));
    }

    private static MatchOrder order(Set<NodeModifier> modifiers) {
        if (modifiers.contains(NodeModifier.ORDERED)) {
            return MatchOrder.ORDERED;
        }
        return modifiers.contains(NodeModifier.UNORDERED) ? MatchOrder.UNORDERED : MatchOrder.UNSPECIFIED;
    }

    void declare(Decl.Topology topology) {
        Graph graph = graph(topology);
        reserve(graph.labels().size(), topology.place());
        List<Loc> family = new ArrayList<>();
        for (String label : graph.labels()) {
            String name = member(topology.name(), family.size());
            family.add(draft.node(name, label.isEmpty() ? name : label, false, false));
        }
        for (Graph.Edge edge : graph.edges()) {
            draft.link(family.get(edge.a()), family.get(edge.b()));
        }
        if (maps.containsKey(topology.name()) && !family.isEmpty()) {
            draft.map(family.getFirst(), graph);
        }
        evaluation.globals().define(topology.name(), ListValue.from(family));
    }

    static String member(String family, int index) {
        return family + "[" + index + "]";
    }

    private void reserve(int more, SourcePosition place) {
        count += more;
        if (count > MOST_NODES) {
            throw new InputException(place, "a net has at most " + MOST_NODES + " declared nodes");
        }
    }

    private Graph graph(Decl.Topology topology) {
        String shape = topology.shape().text();
        SourcePosition place = topology.shape().place();
        String usage = SHAPES.stream()
                .filter(known -> known.startsWith(shape + "("))
                .findFirst()
                .orElseThrow(() ->
                        new InputException(place, "unknown shape '" + shape + "'; use " + String.join(", ", SHAPES)));
        List<Expr> arguments = topology.arguments();
        boolean hasOption = shape.equals("file") && arguments.size() == 2;
        if (!hasOption
                && arguments.size() != 1 + usage.chars().filter(c -> c == ',').count()) {
            throw new InputException(place, "wrong number of arguments; write " + usage);
        }
        Expr first = arguments.getFirst();
        Expr last = arguments.getLast();
        try {
            return switch (shape) {
                case "line" -> GraphGenerators.line(size(first));
                case "ring" -> GraphGenerators.ring(size(first));
                case "star" -> GraphGenerators.star(size(first));
                case "mesh" -> GraphGenerators.mesh(size(first));
                case "grid" -> GraphGenerators.grid(size(first), size(last));
                case "tree" -> GraphGenerators.tree(size(first), evaluation.count(last, "a fanout", 1, MOST_NODES));
                case "random" ->
                    GraphGenerators.random(
                            size(first),
                            TypeChecks.number(
                                    evaluation.value(arguments.get(1)),
                                    arguments.get(1).place()),
                            TypeChecks.integer(evaluation.value(last), last.place()));
                default -> map(topology.name(), first, hasOption && isSimple(last));
            };
        } catch (IllegalArgumentException e) {
            throw DeclarationEvaluator.refusal(place, e);
        }
    }

    private int size(Expr expr) {
        return evaluation.count(expr, "the size of a topology", 1, MOST_NODES);
    }

    private boolean isSimple(Expr option) {
        Object value = evaluation.value(option);
        if (!value.equals("simple")) {
            throw TypeChecks.mismatch("\"simple\", the only option of a map", value, option.place());
        }
        return true;
    }

    /** Makes the data of the maps part of what tells two nets apart, as it must be for a net that reads it. */
    void addMapDataToOrigin() {
        maps.forEach((name, graph) -> {
            SourceDigest digest = new SourceDigest();
            graph.nodeData().forEach(data -> digest.add(new TreeMap<>(data).toString()));
            graph.edges().forEach(edge -> digest.add(new TreeMap<>(edge.data()).toString()));
            draft.origin("data of map " + name, digest.finish());
        });
    }

    private Graph map(String name, Expr argument, boolean simple) {
        SourcePosition place = argument.place();
        Object value = evaluation.value(argument);
        if (!(value instanceof String path)) {
            throw TypeChecks.mismatch("a path", value, place);
        }
        boolean fromCommandLine = !(argument instanceof Expr.Literal) && params.startsWithGiven(path);
        Path file = fromCommandLine ? SourceFiles.path(path, place) : sources.resolve(path, place);
        Graph graph;
        try {
            graph = MapFiles.read(file, evaluation.limits().sourceBytes(), sources.decoding());
        } catch (InputException e) {
            throw SourceFiles.namedAt(place, file, e);
        }
        graph = simple ? graph.simple() : graph;
        maps.put(name, graph);
        mapPaths.add(path);
        SourceDigest digest = new SourceDigest();
        graph.labels().forEach(digest::add);
        graph.edges().forEach(edge -> digest.add(edge.a() + " " + edge.b()));
        draft.origin("map " + name, digest.finish());
        return graph;
    }
}
