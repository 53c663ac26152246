package org.klaim.internal.topology;

import java.util.List;

/** Reads the output of the BRITE topology generator: a table of nodes and a table of edges, each under its count. */
final class BriteReader {
    private BriteReader() {}

    static void read(MapDraft map) {
        List<MapLine> lines = MapLine.words(map.text(), "#");
        for (MapLine node : table(map, lines, "Nodes:")) {
            map.declare(node.field(0), node.offset());
            map.data(node.field(0), MapValues.numbers(node.fields(), 1, "x", "y"));
        }
        for (MapLine edge : table(map, lines, "Edges:")) {
            map.edge(
                    edge.field(1),
                    edge.field(2),
                    MapValues.numbers(edge.fields(), 3, "length", "delay", "bandwidth"),
                    edge.offset());
        }
    }

    /** The numbered lines under a heading such as {@code Nodes: ( 3 )}. */
    private static List<MapLine> table(MapDraft map, List<MapLine> lines, String heading) {
        List<MapLine> rest = lines.stream()
                .dropWhile(line -> !line.field(0).equalsIgnoreCase(heading))
                .toList();
        if (rest.isEmpty()) {
            throw map.error("this BRITE file has no line '" + heading + " ( N )'; is it cut off?");
        }
        List<MapLine> rows = rest.stream()
                .skip(1)
                .takeWhile(line -> MapValues.isNumber(line.field(0)))
                .toList();
        map.requireCount(rest.getFirst().field(2), rows.size(), rest.getFirst().offset());
        return rows;
    }
}
