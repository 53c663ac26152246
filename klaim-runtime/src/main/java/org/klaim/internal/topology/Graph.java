package org.klaim.internal.topology;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An undirected multigraph whose nodes are numbered from 0. The data of a node or an edge is what its file says of it,
 * by name and in the file's order: each value is a {@code Long}, a finite {@code Double}, a {@code Boolean} or a
 * {@code String}.
 *
 * @param labels one for each node, not always distinct; empty where a node has none
 * @param nodeData one for each node
 * @param edges parallel edges and self-loops included
 */
public record Graph(List<String> labels, List<Map<String, Object>> nodeData, List<Edge> edges) {
    static final int MOST_NODES = 1_000_000;
    static final int MOST_EDGES = 5_000_000;

    public Graph {
        labels = List.copyOf(labels);
        nodeData = List.copyOf(nodeData);
        edges = List.copyOf(edges);
    }

    /** A graph whose nodes have no data. */
    public Graph(List<String> labels, List<Edge> edges) {
        this(labels, Collections.nCopies(labels.size(), Map.of()), edges);
    }

    /** An edge between the nodes with these numbers. */
    public record Edge(int a, int b, Map<String, Object> data) {
        public Edge(int a, int b) {
            this(a, b, Map.of());
        }

        /** The datum named weight or cost, which need not be a number; 1 if there is neither. */
        public Object weight() {
            Object weight = datum(data, "weight", "cost");
            return weight == null ? 1L : weight;
        }
    }

    /** The value under the first of these names that has one. Case matters only between two keys that both fit. */
    public static @Nullable Object datum(Map<String, Object> data, String... names) {
        for (String name : names) {
            if (data.containsKey(name)) {
                return data.get(name);
            }
            for (Map.Entry<String, Object> entry : data.entrySet()) {
                if (entry.getKey().equalsIgnoreCase(name)) {
                    return entry.getValue();
                }
            }
        }
        return null;
    }

    /** A node's longitude and latitude, or else its x and y, where y grows upwards; empty if the map gives neither. */
    public List<Double> position(int node) {
        Map<String, Object> data = nodeData.get(node);
        return datum(data, "longitude", "lon", "lng", "long", "x") instanceof Number x
                        && datum(data, "latitude", "lat", "y") instanceof Number y
                ? List.of(x.doubleValue(), y.doubleValue())
                : List.of();
    }

    /** This graph without its loops, and with only the lightest of each set of parallel edges. */
    public Graph simple() {
        Map<List<Integer>, Edge> lightest = new LinkedHashMap<>();
        for (Edge edge : edges) {
            if (edge.a != edge.b) {
                lightest.merge(List.of(Math.min(edge.a, edge.b), Math.max(edge.a, edge.b)), edge, Graph::lighter);
            }
        }
        return new Graph(labels, nodeData, new ArrayList<>(lightest.values()));
    }

    private static Edge lighter(Edge first, Edge second) {
        return first.weight() instanceof Number a
                        && second.weight() instanceof Number b
                        && b.doubleValue() < a.doubleValue()
                ? second
                : first;
    }
}
