package org.klaim.internal.topology;

import org.jspecify.annotations.Nullable;

/** Reads a network in SNDlib's native format. Only its sections NODES and LINKS count: a demand is no link. */
final class SndlibReader {
    private SndlibReader() {}

    static void read(MapDraft map) {
        @Nullable MapLine section = null;
        int depth = 0;
        for (MapLine line : MapLine.words(map.text(), "#?")) {
            if (depth == 0) {
                section = line;
            } else if (section != null && depth == 1 && !line.field(0).equals(")")) {
                entry(map, section.field(0), line);
            }
            for (String field : line.fields()) {
                depth += field.equals("(") ? 1 : field.equals(")") ? -1 : 0;
            }
        }
        if (depth != 0 && section != null) {
            throw map.error(section.offset(), "the brackets of this SNDlib section do not match; is the file cut off?");
        }
    }

    private static void entry(MapDraft map, String section, MapLine line) {
        if (section.equals("NODES")) {
            map.declare(line.field(0), line.offset());
            map.data(line.field(0), MapValues.numbers(line.fields(), 2, "Longitude", "Latitude"));
        } else if (section.equals("LINKS")) {
            if (!line.field(1).equals("(") || !line.field(4).equals(")")) {
                throw map.error(line.offset(), "an SNDlib link is written 'id ( source target ) ...'");
            }
            map.edge(
                    line.field(2),
                    line.field(3),
                    MapValues.numbers(line.fields(), 5, "capacity", "capacity_cost", "routing_cost", "setup_cost"),
                    line.offset());
        }
    }
}
