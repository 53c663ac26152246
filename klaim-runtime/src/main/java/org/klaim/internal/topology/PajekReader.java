package org.klaim.internal.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads a Pajek network: numbered vertices, then edges or arcs as pairs, as lists of neighbours or as a matrix. */
final class PajekReader {
    private final MapDraft map;
    private final List<String> vertices = new ArrayList<>();

    private PajekReader(MapDraft map) {
        this.map = map;
    }

    static void read(MapDraft map) {
        List<MapLine> lines = MapLine.words(map.text(), "%#");
        PajekReader reader = new PajekReader(map);
        for (int start = 0; start < lines.size(); ) {
            int end = start + 1;
            while (end < lines.size() && !lines.get(end).field(0).startsWith("*")) {
                end++;
            }
            MapLine heading = lines.get(start);
            String name = heading.field(0).toLowerCase(Locale.ROOT);
            if (name.matches("\\*(partition|vector|permutation|cluster|hierarchy)")) {
                return; // A project file goes on with data about its network, under further *Vertices.
            }
            reader.section(name, heading, lines.subList(start + 1, end));
            start = end;
        }
    }

    private void section(String name, MapLine heading, List<MapLine> lines) {
        switch (name) {
            case "*network" -> {}
            case "*vertices" -> vertices(heading, lines);
            case "*edges", "*arcs" -> lines.forEach(this::pair);
            case "*edgeslist", "*arcslist" -> {
                for (MapLine line : lines) {
                    line.from(1).forEach(other -> map.edge(id(line.field(0)), id(other), Map.of(), line.offset()));
                }
            }
            case "*matrix" -> MatrixReader.link(map, vertices, lines, 0);
            default -> throw map.error(heading.offset(), "expected a Pajek section, such as *Vertices or *Edges");
        }
    }

    private void vertices(MapLine heading, List<MapLine> lines) {
        if (!vertices.isEmpty()) {
            throw map.error(heading.offset(), "this Pajek file holds a second network; save each in its own file");
        }
        // Pajek counts from 1, but some programs that write its format count from 0.
        int first = lines.stream().anyMatch(line -> line.field(0).equals("0")) ? 0 : 1;
        vertices.addAll(map.declareNumbered(first, heading.field(1), heading.offset()));
        for (MapLine line : lines) {
            String id = id(line.field(0));
            if (map.mention(id, line.offset())) {
                throw map.error(line.offset(), "'" + id + "' is not the number of one of the declared vertices");
            }
            map.label(id, line.field(1));
            map.data(id, MapValues.numbers(line.fields(), 2, "x", "y"));
        }
    }

    private void pair(MapLine line) {
        if (line.width() < 2) {
            throw map.error(line.offset(), "a Pajek edge needs the numbers of two vertices");
        }
        map.edge(id(line.field(0)), id(line.field(1)), MapValues.numbers(line.fields(), 2, "weight"), line.offset());
    }

    private static String id(String number) {
        return MapValues.of(number).toString();
    }
}
