package org.klaim.internal.topology;

import java.util.HashMap;
import java.util.HashSet;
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
    private boolean strict;
    private boolean directed;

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
        if (in.seesId()) {
            in.id();
        }
        in.expect("{");
        Set<String> members = new LinkedHashSet<>();
        while (!in.take("}")) {
            if (in.take("graph") || in.take("node") || in.take("edge")) {
                attributes();
            } else if (!in.take(";")) {
                statement(members, depth);
            }
        }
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
        boolean isNode = first != null && !in.sees("--");
        while (in.take("--")) {
            Set<String> right = in.seesId() ? nodes(in.id(), offset) : subgraph(depth, "the other end of the edge");
            members.addAll(right);
            join(left, right, offset);
            left = right;
        }
        String label = attributes().get("label");
        if (isNode && label != null) {
            left.forEach(id -> map.label(id, plain(label, id)));
        }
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
            map.mention(id, offset);
            ids.add(id);
            while (in.take(":")) {
                in.id();
            }
        }
        return ids;
    }

    private void join(Set<String> left, Set<String> right, int offset) {
        for (String a : left) {
            for (String b : right) {
                if (!strict || strictEdges.add(directed || a.compareTo(b) < 0 ? List.of(a, b) : List.of(b, a))) {
                    map.edge(a, b, offset);
                }
            }
        }
    }

    private Map<String, String> attributes() {
        Map<String, String> values = new HashMap<>();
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
    private static String plain(String label, String id) {
        return CharacterEntities.decode(ESCAPE.matcher(label)
                .replaceAll(escape -> Matcher.quoteReplacement(
                        switch (escape.group(1)) {
                            case "N" -> id;
                            case "n", "l", "r" -> " ";
                            default -> escape.group(1);
                        })));
    }
}
