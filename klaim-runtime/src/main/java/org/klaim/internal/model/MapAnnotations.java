package org.klaim.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.topology.Graph;
import org.klaim.internal.value.Loc;

/** What the map files of a net say of its nodes and links, besides labels and ends. Immutable. */
public final class MapAnnotations {
    public static final MapAnnotations NONE = new MapAnnotations(new TreeMap<>());

    /** Each map by the number of its first node. */
    private final NavigableMap<Integer, Graph> maps;

    /** The edges by their ends, made when first needed. A race only repeats the work. */
    private volatile @Nullable Map<List<Integer>, List<Graph.Edge>> edges;

    private MapAnnotations(NavigableMap<Integer, Graph> maps) {
        this.maps = maps;
    }

    /** With one more map, whose nodes were declared in order from the given one. */
    public MapAnnotations with(Loc first, Graph map) {
        NavigableMap<Integer, Graph> more = new TreeMap<>(maps);
        more.put(first.node(), map);
        return new MapAnnotations(more);
    }

    /** Empty for a locality that is on no map. */
    public Map<String, Object> of(Loc node) {
        Map.Entry<Integer, Graph> map = mapOf(node);
        return map == null ? Map.of() : map.getValue().nodeData().get(node.node() - map.getKey());
    }

    /** A node's {@link Graph#position}; empty for one that is on no map. */
    public List<Double> position(Loc node) {
        Map.Entry<Integer, Graph> map = mapOf(node);
        return map == null ? List.of() : map.getValue().position(node.node() - map.getKey());
    }

    /** The edges of a map between two declared nodes. */
    public List<Graph.Edge> edges(Loc a, Loc b) {
        Map<List<Integer>, List<Graph.Edge>> known = edges;
        if (known == null) {
            known = edgesByEnds();
            edges = known;
        }
        return known.getOrDefault(ends(a.node(), b.node()), List.of());
    }

    /** The edges of all maps. */
    public List<Graph.Edge> edges() {
        return maps.values().stream().flatMap(map -> map.edges().stream()).toList();
    }

    private Map<List<Integer>, List<Graph.Edge>> edgesByEnds() {
        Map<List<Integer>, List<Graph.Edge>> byEnds = new HashMap<>();
        maps.forEach((first, map) -> map.edges()
                .forEach(edge -> byEnds.computeIfAbsent(
                                ends(first + edge.a(), first + edge.b()), unused -> new ArrayList<>())
                        .add(edge)));
        return byEnds;
    }

    private static List<Integer> ends(int a, int b) {
        return List.of(Math.min(a, b), Math.max(a, b));
    }

    private Map.@Nullable Entry<Integer, Graph> mapOf(Loc node) {
        Map.Entry<Integer, Graph> map = maps.floorEntry(node.node());
        return map != null
                        && !node.isFresh()
                        && node.node() - map.getKey() < map.getValue().labels().size()
                ? map
                : null;
    }
}
