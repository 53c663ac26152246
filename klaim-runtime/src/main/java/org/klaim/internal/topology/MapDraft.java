package org.klaim.internal.topology;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;

/** A map while it is read: its text, and the nodes and edges found so far. Positions are offsets into the text. */
final class MapDraft {
    private final String file;
    private final String text;
    private final Consumer<String> warnings;
    private final Map<String, Integer> numbers = new LinkedHashMap<>();
    private final List<String> labels = new ArrayList<>();
    private final List<Map<String, Object>> nodeData = new ArrayList<>();
    private final List<Mention> edges = new ArrayList<>();

    /** An edge may come before its nodes, so its ends are looked up last. */
    private record Mention(String a, String b, Map<String, Object> data, int offset) {}

    MapDraft(String file, String text, Consumer<String> warnings) {
        this.warnings = warnings;
        this.file = file;
        this.text = text;
    }

    String text() {
        return text;
    }

    /** Adds a node unless it is known, and says whether it was new. */
    boolean mention(String id, int offset) {
        if (numbers.putIfAbsent(id, labels.size()) != null) {
            return false;
        }
        if (labels.size() == Graph.MOST_NODES) {
            throw error(offset, "a topology has at most " + Graph.MOST_NODES + " nodes");
        }
        labels.add(id);
        nodeData.add(Map.of());
        return true;
    }

    /** Adds a node that must be new. */
    void declare(String id, int offset) {
        if (!mention(id, offset)) {
            throw error(offset, "two nodes have the id '" + id + "'; give each its own");
        }
    }

    /** Adds as many nodes as the file announces, numbered from {@code first}, and gives their ids. */
    List<String> declareNumbered(int first, String count, int offset) {
        if (!(MapValues.of(count) instanceof Long size)) {
            throw error(offset, "expected the number of nodes on this line");
        }
        List<String> ids = new ArrayList<>();
        for (long i = 0; i < size; i++) {
            ids.add(Long.toString(first + i));
            declare(ids.getLast(), offset);
        }
        return ids;
    }

    /** Holds a file to the number of lines that it announces, since one that was cut off would else load. */
    void requireCount(String announced, int found, int offset) {
        if (MapValues.of(announced) instanceof Long count && count != found) {
            throw error(offset, "this line announces " + count + " entries, but " + found + " follow it");
        }
    }

    /** Adds to a node's data. A name that it has already gets the new value. */
    void data(String id, Map<String, Object> more) {
        Map<String, Object> all = new LinkedHashMap<>(nodeData.get(number(id, 0)));
        all.putAll(more);
        nodeData.set(number(id, 0), frozen(all));
    }

    /** A blank label leaves the node as it is. */
    void label(String id, String label) {
        if (!label.isBlank()) {
            labels.set(number(id, 0), label.strip());
        }
    }

    void edge(String a, String b, Map<String, Object> data, int offset) {
        if (edges.size() == Graph.MOST_EDGES) {
            throw error(offset, "a topology has at most " + Graph.MOST_EDGES + " links");
        }
        edges.add(new Mention(a, b, frozen(data), offset));
    }

    Graph finish() {
        List<Graph.Edge> resolved = edges.stream()
                .map(edge -> new Graph.Edge(number(edge.a, edge.offset), number(edge.b, edge.offset), edge.data))
                .toList();
        if (labels.isEmpty()) {
            throw error("the map has no nodes");
        }
        return new Graph(labels, nodeData, resolved);
    }

    private static Map<String, Object> frozen(Map<String, Object> data) {
        return data.size() < 2 ? Map.copyOf(data) : Collections.unmodifiableMap(new LinkedHashMap<>(data));
    }

    private int number(String id, int offset) {
        Integer number = numbers.get(id);
        if (number == null) {
            throw error(offset, "this edge names the node '" + id + "', which the map does not declare");
        }
        return number;
    }

    void warn(int offset, String doubt) {
        warnings.accept(TextEscapes.printable(SourcePosition.at(file, text, offset) + ": " + doubt));
    }

    InputException error(int offset, String problem) {
        return new InputException(SourcePosition.at(file, text, offset), problem);
    }

    InputException error(String problem) {
        return new InputException(SourcePosition.of(file), problem);
    }
}
