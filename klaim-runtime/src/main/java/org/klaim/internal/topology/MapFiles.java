package org.klaim.internal.topology;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.text.TextFile;

/** Reads network maps. Direction is ignored: every edge of a file becomes one two-way link. */
public final class MapFiles {
    private static final Pattern GML = Pattern.compile("(?im)^[ \\t]*+graph\\s*+\\[");
    private static final Pattern DOT = Pattern.compile("(?im)^[ \\t]*+(strict\\s++)?(di)?graph\\b[^{\\[\\n]*+\\s*+\\{");
    private static final Pattern BRITE =
            Pattern.compile("(?im)^\\h*+(topology:\\h*+\\(\\h*+\\d++ nodes|nodes:\\h*+\\()");
    private static final Pattern PAJEK = Pattern.compile("(?im)^\\h*+\\*(vertices|edges|arcs)\\b");
    private static final Pattern SNDLIB = Pattern.compile("(?m)^\\h*+(\\?SNDlib|NODES\\h*+\\(\\h*+$)");
    private static final Pattern MATRIX_MARKET = Pattern.compile("(?i)\\A\\s*+%%?MatrixMarket");

    private MapFiles() {}

    /** As {@link #read(Path, int, DecodingOptions)}, for a file whose encoding nobody has named. */
    public static Graph read(Path file, int maxBytes) {
        return read(file, maxBytes, DecodingOptions.DEFAULT);
    }

    /**
     * The graph in a file, whose format is told by its name or else by its content. Nodes keep the file's order, and
     * one without a label is labelled with its id.
     *
     * @throws InputException if the file cannot be read, is malformed, is in another format or has no nodes
     */
    public static Graph read(Path file, int maxBytes, DecodingOptions decoding) {
        MapDraft map = new MapDraft(file.toString(), TextFile.read(file, maxBytes, decoding), decoding.warnings());
        if (map.text().isBlank()) {
            throw map.error("the map is empty");
        }
        String name = file.toString().toLowerCase(Locale.ROOT);
        reader(name.substring(name.lastIndexOf('.') + 1), map.text()).accept(map);
        return map.finish();
    }

    private static Consumer<MapDraft> reader(String extension, String text) {
        if (text.stripLeading().startsWith("<")) {
            return GraphMlReader::read;
        }
        return switch (extension) {
            case "graphml" -> GraphMlReader::read;
            case "csv", "tsv" -> MapFiles::readTable;
            case "gml" -> GmlReader::read;
            case "dot", "gv" -> DotReader::read;
            default -> readerByContent(text);
        };
    }

    private static Consumer<MapDraft> readerByContent(String text) {
        if (DOT.matcher(text).find()) {
            return DotReader::read;
        } else if (GML.matcher(text).find()) {
            return GmlReader::read;
        } else if (BRITE.matcher(text).find()) {
            return BriteReader::read;
        } else if (PAJEK.matcher(text).find()) {
            return PajekReader::read;
        } else if (SNDLIB.matcher(text).find()) {
            return SndlibReader::read;
        }
        return MATRIX_MARKET.matcher(text).lookingAt() ? MatrixMarketReader::read : MapFiles::readTable;
    }

    private static void readTable(MapDraft map) {
        ForeignFormats.refuseKnown(map);
        List<MapLine> rows = DelimitedRows.of(map);
        if (!rows.isEmpty() && !MatrixReader.read(map, rows.subList(MapLine.titles(rows), rows.size()))) {
            EdgeListReader.read(map, rows);
        }
    }
}
