package org.klaim.internal.topology;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.klaim.internal.text.InputException;

/**
 * Refuses files that are no edge list, and says what they seem to be. Nearly any text has two words on a line, so
 * without these tests nearly any text would load as some map.
 */
final class ForeignFormats {
    private static final int SNIFFED_CHARACTERS = 1 << 16;

    /** A format that is not read, and a line that gives it away. */
    private record Signature(String format, Pattern line) {
        Signature(String format, String line) {
            this(format, Pattern.compile("(?m)^\\h*+(" + line + ")"));
        }
    }

    private static final List<Signature> SIGNATURES = List.of(
            new Signature("JSON", "\\A\\s*+(\\{|\\[\\s*+[\\[{\"])"),
            new Signature("a Git LFS pointer, without the file that it stands for", "version https://git-lfs"),
            new Signature("a DIMACS graph", "p\\h++(edges?|col|sp|max|min|asn|tw|td|ds)\\h++\\d++\\h++\\d++\\h*+$"),
            new Signature("a LEDA graph", "LEDA\\.GRAPH"),
            new Signature("a UCINET DL file", "(?i:dl\\h*+,?\\h*+n\\h*+=)|\\A(?i:dl)$"),
            new Signature("a GDF file", "(node|edge)def>"),
            new Signature("a Netdraw VNA file", "(?i:\\*(node|tie) data)"),
            new Signature("a TSPLIB problem", "NODE_COORD_SECTION|EDGE_WEIGHT_(TYPE|SECTION)"),
            new Signature("a SteinLib problem", "33D32945|(?i:section graph)$"),
            new Signature("a REPETITA topology", "(NODES|EDGES|DEMANDS) \\d++$"),
            new Signature("a GT-ITM graph", "GRAPH \\(#nodes|\\* GraphBase graph"),
            new Signature("a Rocketfuel router map", "-?\\d++ @\\S++ [^\\n]*?->"),
            new Signature("a CAIDA ITDK or AS-links file", "link L\\d++:|node N\\d++:|T\\t\\d++\\t\\d++\\nM\\t"),
            new Signature("a graph6 or sparse6 string", ">>(graph|sparse|digraph)6<<"),
            new Signature("a Mermaid diagram", "(flowchart|graph) (TB|TD|BT|LR|RL);?$"),
            new Signature("a PlantUML diagram", "@startuml"),
            new Signature("a Tulip graph", "\\(tlp "),
            new Signature("a file of sections, as for Mini-NDN", "\\[(?i:nodes|links|switches|routers|hosts)]"),
            new Signature("an ndnSIM topology", "router\\h*+\\n(?s:.*)\\nlink\\h*+$"),
            new Signature("YAML", "(nodes|links|edges|topology|graph):\\h*+$"),
            new Signature("a program", "#!/|#include\\h*+[<\"]|from [\\w.]++ import |set ns \\[|package [\\w.]++;"));

    private ForeignFormats() {}

    static void refuseKnown(MapDraft map) {
        for (Signature signature : SIGNATURES) {
            Matcher line = signature.line.matcher(map.text());
            if (line.region(0, Math.min(SNIFFED_CHARACTERS, map.text().length()))
                    .find()) {
                throw refusal(map, line.start(), signature.format);
            }
        }
    }

    /** Looks at the shape of rows that no header explains. */
    static void refuseUnlikeLinks(MapDraft map, List<MapLine> rows) {
        MapLine first = rows.getFirst();
        if (isCounts(rows)) {
            throw map.error(
                    first.offset(),
                    "this line seems to count nodes and links; start it with '#' if the rest is one link a line,"
                            + " or put 'source target' above it if it is a link");
        } else if (rows.size() > 2
                && first.width() > 3
                && rows.stream().allMatch(row -> Set.of("0", "1").containsAll(row.fields()))) {
            throw refusal(map, first.offset(), "a matrix that is not square");
        } else if (isAdjacencyList(rows)) {
            throw refusal(map, first.offset(), "an adjacency list, with several neighbours on a line");
        } else if (isNodeTable(rows)) {
            throw refusal(map, first.offset(), "a table of nodes or of numbers");
        }
        if (rows.stream().allMatch(row -> row.field(0).matches("[(\\[][^)\\]]*+"))) {
            throw refusal(map, first.offset(), "a list of pairs in brackets");
        }
        Set<String> nodes = nodes(rows);
        boolean ragged = rows.stream().anyMatch(row -> row.width() != first.width());
        long widths = rows.stream()
                .filter(ForeignFormats::goesOnInWords)
                .map(MapLine::width)
                .distinct()
                .count();
        for (MapLine row : rows) {
            if (isSign(row.field(0)) || isSign(row.field(1))) {
                throw refusal(map, row.offset(), "text in some other syntax");
            } else if (ragged
                    && goesOnInWords(row)
                    && (widths > 2 || nodes.contains(row.fields().getLast()))) {
                throw refusal(map, row.offset(), "prose, or names with spaces in them but no quotes or commas");
            }
        }
        if (isTrivialGraphFormat(map, rows)) {
            throw refusal(map, first.offset(), "in Trivial Graph Format");
        }
    }

    static InputException refusal(MapDraft map, int offset, String format) {
        return map.error(
                offset, "this seems to be " + format + "; export the map as GraphML, GML, DOT or one link a line");
    }

    /** Whether the first row says how many rows follow, as with the Inet generator, METIS and many exercises. */
    private static boolean isCounts(List<MapLine> rows) {
        MapLine first = rows.getFirst();
        int rest = rows.size() - 1;
        if (rest < 2
                || first.width() > 3
                || !(MapValues.of(first.field(0)) instanceof Long nodes)
                || !(MapValues.of(first.fields().getLast()) instanceof Long links)) {
            return false;
        }
        List<MapLine> body = rows.subList(1, rows.size());
        boolean standsOut = body.stream().anyMatch(row -> row.width() != first.width());
        if (first.width() == 3 && !standsOut && !first.field(0).equals(first.field(1))) {
            return false;
        }
        return (links == rest && (standsOut || nodes(body).size() == nodes || (links > nodes && fit(body, nodes))))
                || (standsOut && (nodes + links == rest || nodes == rest));
    }

    private static boolean fit(List<MapLine> rows, long highest) {
        return nodes(rows).stream().allMatch(node -> MapValues.of(node) instanceof Long id && id <= highest);
    }

    /** Each node has one row, and what follows its first neighbour is more nodes, not data. */
    private static boolean isAdjacencyList(List<MapLine> rows) {
        Map<String, Set<String>> neighbours = new HashMap<>();
        for (MapLine row : rows) {
            if (neighbours.put(row.field(0), new HashSet<>(row.from(1))) != null) {
                return false;
            }
        }
        if (rows.stream().allMatch(row -> row.field(0).endsWith(":"))) {
            return true;
        }
        Set<String> nodes = nodes(rows);
        long widths = rows.stream().map(MapLine::width).distinct().count();
        boolean mutual = rows.stream()
                .allMatch(row -> Set.copyOf(row.fields()).size() == row.width()
                        && row.from(1).stream()
                                .allMatch(other ->
                                        neighbours.getOrDefault(other, Set.of()).contains(row.field(0))));
        return rows.stream().anyMatch(row -> row.width() > 2)
                && rows.stream().allMatch(row -> nodes.containsAll(row.from(2)))
                && (widths > 1 || (mutual && rows.size() > 3));
    }

    /** The second column holds fractions, such as coordinates, that name no node of the first. */
    private static boolean isNodeTable(List<MapLine> rows) {
        Set<String> firsts = new HashSet<>();
        rows.forEach(row -> firsts.add(row.field(0)));
        long fractions = rows.stream()
                .filter(row -> MapValues.of(row.field(1)) instanceof Double number && number != Math.rint(number))
                .count();
        return 2 * fractions > rows.size()
                && firsts.size() == rows.size()
                && rows.stream().noneMatch(row -> firsts.contains(row.field(1)));
    }

    /** Numbered labels, a line with only {@code #}, and pairs of those numbers. */
    private static boolean isTrivialGraphFormat(MapDraft map, List<MapLine> rows) {
        int divider = map.text().indexOf("\n#\n");
        Set<String> ids = new HashSet<>();
        Set<String> labels = new HashSet<>();
        for (MapLine row : rows) {
            boolean fits = row.offset() < divider
                    ? ids.add(row.field(0))
                    : ids.contains(row.field(0)) && ids.contains(row.field(1));
            if (!fits) {
                return false;
            } else if (row.offset() < divider) {
                labels.add(row.field(1));
            }
        }
        return rows.getLast().offset() > divider && labels.stream().noneMatch(ids::contains);
    }

    private static boolean goesOnInWords(MapLine row) {
        return !row.field(2).isEmpty() && Character.isLetter(row.field(2).codePointAt(0));
    }

    private static boolean isSign(String field) {
        return field.matches("[-(){}\\[\\]=:;<>|*]++");
    }

    private static Set<String> nodes(List<MapLine> rows) {
        Set<String> nodes = new HashSet<>();
        rows.forEach(row -> nodes.addAll(row.fields().subList(0, Math.min(2, row.width()))));
        return nodes;
    }
}
