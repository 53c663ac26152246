package org.klaim.internal.topology;

import java.util.List;
import java.util.Locale;

/** Reads a sparse square matrix in the Matrix Market format. Each entry that it lists is a link. */
final class MatrixMarketReader {
    private MatrixMarketReader() {}

    static void read(MapDraft map) {
        List<MapLine> lines = MapLine.words(map.text(), "%");
        String banner = map.text().strip().lines().findFirst().orElse("").toLowerCase(Locale.ROOT);
        if (!banner.contains("coordinate") || lines.isEmpty()) {
            throw map.error(0, "this Matrix Market file lists no coordinates; save it as a sparse matrix");
        }
        MapLine size = lines.getFirst();
        if (!size.field(0).equals(size.field(1))) {
            throw map.error(size.offset(), "this Matrix Market matrix is not square, so it is no map");
        }
        map.declareNumbered(1, size.field(0), size.offset());
        map.requireCount(size.field(2), lines.size() - 1, size.offset());
        for (MapLine entry : lines.subList(1, lines.size())) {
            map.edge(entry.field(0), entry.field(1), MapValues.numbers(entry.fields(), 2, "weight"), entry.offset());
        }
    }
}
