package org.klaim.internal.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads Graphviz's DOT. Nodes are in the order of their first mention, and only a strict graph merges edges. */
final class DotReader {
    private static final int DEEPEST_SUBGRAPH = 100;
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");

    private final MapDraft map;
    private final DotTokens in;
    private final Set<List<String>> strictEdges = new HashSet<>();
    private final Map<String, Defaults> namedSubgraphs = new HashMap<>();
    private Defaults defaults = new Defaults(Map.of(), Map.of());
    private String graphName = "";
    private boolean strict;
    private boolean directed;

    /** What {@code node [...]} and {@code edge [...]} have set, for the rest of their subgraph. */
    private record Defaults(Map<String, String> node, Map<String, String> edge) {
        Defaults copy() {
            return new Defaults(new LinkedHashMap<>(node), new LinkedHashMap<>(edge));
        }
    }

    private DotReader(MapDraft map) {
        this.map = map;
        this.in = new DotTokens(map);
    }

    static void read(MapDraft map) {
        new DotReader(map).graph();
    }

    private void graph() {
        strict = in.take("strict");
        directed = in.take("digraph");
        if (!directed && !in.take("graph")) {
            throw in.expected("'graph' or 'digraph'");
        }
        body(0);
        in.take(";");
        if (!in.sees("")) {
            throw in.expected("the end of the file after the graph");
        }
    }

    /** Reads {@code [name] { statements }}, and gives the nodes in it. */
    private Set<String> body(int depth) {
        if (depth > DEEPEST_SUBGRAPH) {
            throw map.error(in.offset(), "subgraphs nest more than " + DEEPEST_SUBGRAPH + " deep");
        }
        Defaults outer = defaults;
        String name = in.seesId() ? in.id() : "";
        // A subgraph that is opened again goes on with the defaults that it had.
        defaults =
                name.isEmpty() || depth == 0 ? outer.copy() : namedSubgraphs.computeIfAbsent(name, key -> outer.copy());
        if (depth == 0) {
            graphName = name;
        }
        in.expect("{");
        Set<String> members = new LinkedHashSet<>();
        while (!in.take("}")) {
            if (in.take("node")) {
                defaults.node.putAll(attributes());
            } else if (in.take("edge")) {
                defaults.edge.putAll(attributes());
            } else if (in.take("graph")) {
                attributes();
            } else if (!in.take(";")) {
                statement(members, depth);
            }
        }
        defaults = outer;
        return members;
    }

    private void statement(Set<String> members, int depth) {
        int offset = in.offset();
        String first = in.seesId() ? in.id() : null;
        if (first != null && in.take("=")) {
            in.id();
            return;
        }
        Set<String> left = first != null ? nodes(first, offset) : subgraph(depth, "a node, an edge or '}'");
        members.addAll(left);
        List<Set<String>> chain = new ArrayList<>(List.of(left));
        while (in.take("--")) {
            chain.add(in.seesId() ? nodes(in.id(), offset) : subgraph(depth, "the other end of the edge"));
            members.addAll(chain.getLast());
        }
        Map<String, String> own = attributes();
        if (first != null && chain.size() == 1) {
            left.forEach(id -> describe(id, own));
        }
        Map<String, Object> data = data(defaults.edge);
        data.putAll(data(own));
        for (int i = 1; i < chain.size(); i++) {
            join(chain.get(i - 1), chain.get(i), data, offset);
        }
    }

    private void describe(String id, Map<String, String> attributes) {
        String label = attributes.get("label");
        if (label != null) {
            String drawn = plain(label, id);
            map.label(id, drawn.isBlank() ? id : drawn);
        }
        map.data(id, data(attributes));
        String[] position = attributes.getOrDefault("pos", "").replace("!", "").split(",", -1);
        map.data(id, MapValues.numbers(List.of(position), 0, "x", "y"));
    }

    private static Map<String, Object> data(Map<String, String> attributes) {
        Map<String, Object> data = new LinkedHashMap<>();
        attributes.forEach((name, value) -> data.put(name, name.equals("pos") ? value : MapValues.of(value)));
        return data;
    }

    private Set<String> subgraph(int depth, String wanted) {
        if (!in.take("subgraph") && !in.sees("{")) {
            throw in.expected(wanted);
        }
        return body(depth + 1);
    }

    /** The rest of {@code a:port, b, c}, after the first name. */
    private Set<String> nodes(String first, int offset) {
        Set<String> ids = new LinkedHashSet<>();
        for (String id = first; id != null; id = in.take(",") ? in.id() : null) {
            if (map.mention(id, offset)) {
                describe(id, defaults.node);
            }
            ids.add(id);
            while (in.take(":")) {
                in.id();
            }
        }
        return ids;
    }

    private void join(Set<String> left, Set<String> right, Map<String, Object> data, int offset) {
        for (String a : left) {
            for (String b : right) {
                if (!strict || strictEdges.add(directed || a.compareTo(b) < 0 ? List.of(a, b) : List.of(b, a))) {
                    map.edge(a, b, data, offset);
                }
            }
        }
    }

    private Map<String, String> attributes() {
        Map<String, String> values = new LinkedHashMap<>();
        while (in.take("[")) {
            while (!in.take("]")) {
                if (!in.take(",") && !in.take(";")) {
                    String name = in.id();
                    values.put(name, in.take("=") ? in.id() : "");
                }
            }
        }
        return values;
    }

    /** A label as Graphviz would draw it, on one line. */
    private String plain(String label, String id) {
        return CharacterEntities.decode(ESCAPE.matcher(label)
                .replaceAll(escape -> Matcher.quoteReplacement(
                        switch (escape.group(1)) {
                            case "N" -> id;
                            case "G" -> graphName;
                            case "n", "l", "r" -> " ";
                            default -> escape.group(1);
                        })));
    }
}
