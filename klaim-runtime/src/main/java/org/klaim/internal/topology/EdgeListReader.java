package org.klaim.internal.topology;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads one link a row. Nodes are in the order of their first mention, and further columns are the link's data.
 *
 * <p>The hard part is to tell a header from a link. A row that names a source and a target column is one, wherever
 * those columns stand. Any other first row is one only if its names never come again and it looks unlike the rest.
 */
final class EdgeListReader {
    private static final String NOUN = "(node|vertex|router|switch|host|site|city|station|endpoint|end|id|name|label)";
    private static final Pattern SOURCE =
            role("source|src|from|origin|start|tail|von|quelle|origine|départ|origen|origem|откуда|起点|源|始点|출발");
    private static final Pattern TARGET = role(
            "target|tgt|dst|dest|destination|to|end|head|nach|ziel|cible|arrivée|destino|destinazione|куда|终点|目标|終点|도착");
    private static final Pattern NUMBERED = Pattern.compile(NOUN + "[12abuvij]|[uv]");
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d[\\d.,]*+([eE][-+]?\\d++)?");
    private static final Pattern INDEX = Pattern.compile("|unnamed0|index|idx|no|nr|row|(edge|link)(id|no)?|id");
    private static final Pattern IDENTIFIER = Pattern.compile(INDEX + "|.*port[12ab]?");
    private static final Pattern NODE_COLUMN = Pattern.compile("label|name|lat(itude)?|lon(gitude)?|lng|x");
    private static final Pattern QUANTITY = Pattern.compile(
            "weight|cost|(distance|length)?(km|miles)|distance|length|(delay|latency)(ms)?|bandwidth|capacity");
    private static final Pattern PYTHON_ENTRY = Pattern.compile("'([^']++)':\\s*+(?:'([^']*+)'|([^,}]++))");
    private static final Set<String> ARROWS = Set.of("--", "->", "<->", "-", "-->", "=>", "<-", "→", "↔");

    /** The columns of the two ends, and the number of rows before the first link. */
    private record Layout(int source, int target, int skipped) {
        int afterEnds() {
            return Math.max(source, target) + 1;
        }
    }

    private EdgeListReader() {}

    private static Pattern role(String words) {
        return Pattern.compile(NOUN + "?(" + words + ")" + NOUN + "{0,2}");
    }

    static void read(MapDraft map, List<MapLine> lines) {
        List<MapLine> rows =
                withNamedIndex(lines.stream().map(EdgeListReader::withoutArrow).toList());
        Layout layout = layout(map, rows);
        List<String> header =
                layout.skipped == 0 ? List.of() : rows.get(layout.skipped - 1).fields();
        // Files that were joined repeat their header.
        List<MapLine> links = rows.stream()
                .skip(layout.skipped)
                .filter(row -> !row.fields().equals(header))
                .toList();
        if (header.isEmpty()) {
            ForeignFormats.refuseUnlikeLinks(map, links);
            warnOfLoneFirstLink(map, links);
        } else if (Stream.of(layout.source, layout.target)
                .anyMatch(end ->
                        end > 0 && NODE_COLUMN.matcher(folded(header.get(end))).matches())) {
            throw ForeignFormats.refusal(map, rows.getFirst().offset(), "a table of nodes");
        }
        TableNumbers numbers = new TableNumbers(links.stream()
                .flatMap(row -> IntStream.range(0, row.width())
                        .filter(i -> i != layout.source && i != layout.target)
                        .mapToObj(row::field))
                .toList());
        int weight = weightColumn(links, layout, header, numbers);
        for (MapLine row : links) {
            String a = row.field(layout.source);
            String b = row.field(layout.target);
            if (a.isEmpty() || b.isEmpty()) {
                throw map.error(row.offset(), "a link needs two nodes, as in 'a,b' or 'a b'; start a comment with '#'");
            }
            map.mention(a, row.offset());
            map.mention(b, row.offset());
            map.edge(a, b, data(row, layout, header, weight, numbers), row.offset());
        }
    }

    /** A header in words that are not known here makes a link that no other touches. */
    private static void warnOfLoneFirstLink(MapDraft map, List<MapLine> links) {
        MapLine first = links.getFirst();
        Map<String, Long> degrees = links.stream()
                .flatMap(row -> Stream.of(row.field(0), row.field(1)))
                .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
        List<MapLine> lone = links.stream()
                .filter(row -> degrees.getOrDefault(row.field(0), 0L) + degrees.getOrDefault(row.field(1), 0L) == 2)
                .toList();
        if (links.size() > 2 && lone.equals(List.of(first)) && !isNumber(first.field(0))) {
            map.warn(
                    first.offset(),
                    "this line is read as a link, but no other link meets it; if it is a header, start it with '#'");
        }
    }

    private static MapLine withoutArrow(MapLine row) {
        if (!ARROWS.contains(row.field(1))) {
            return row;
        }
        List<String> fields = new ArrayList<>(row.fields());
        fields.remove(1);
        return new MapLine(row.offset(), fields);
    }

    /** R writes no heading over its column of row numbers, so that its header is one field short. */
    private static List<MapLine> withNamedIndex(List<MapLine> rows) {
        MapLine first = rows.getFirst();
        boolean lacksOne = rows.size() > 2
                && first.width() > 1
                && first.fields().stream().noneMatch(EdgeListReader::isNumber)
                && IntStream.range(1, rows.size())
                        .allMatch(i -> rows.get(i).width() == first.width() + 1
                                && rows.get(i).field(0).equals(Integer.toString(i)))
                && rows.stream().skip(1).noneMatch(row -> isNumber(row.field(1)));
        if (!lacksOne) {
            return rows;
        }
        List<MapLine> named = new ArrayList<>(rows);
        named.set(
                0,
                new MapLine(
                        first.offset(),
                        Stream.concat(Stream.of(""), first.fields().stream()).toList()));
        return named;
    }

    /**
     * The column that serves as the weight where no heading says weight or cost, or else -1: the third, if it has
     * numbers. Its other cells are weights too, so that a slip in one is reported and does not count as 1.
     */
    private static int weightColumn(List<MapLine> links, Layout layout, List<String> header, TableNumbers numbers) {
        int third = thirdColumn(layout, header);
        boolean numeric = links.stream()
                .map(row -> row.field(third))
                .anyMatch(cell -> isNumber(cell) || numbers.read(cell) instanceof Number);
        return numeric && header.stream().noneMatch(name -> folded(name).matches("weight|cost")) ? third : -1;
    }

    /** The column after the ends, unless there is none or it only names something: then a quantity elsewhere. */
    private static int thirdColumn(Layout layout, List<String> header) {
        int after = layout.afterEnds();
        if (after < header.size()
                && !IDENTIFIER.matcher(folded(header.get(after))).matches()) {
            return after;
        }
        return IntStream.range(0, header.size())
                .filter(i -> QUANTITY.matcher(folded(header.get(i))).matches())
                .findFirst()
                .orElse(Math.max(after, header.size()));
    }

    /** The other columns by their headings. */
    private static Map<String, Object> data(
            MapLine row, Layout layout, List<String> header, int weight, TableNumbers numbers) {
        Map<String, Object> data = new LinkedHashMap<>();
        int third = layout.afterEnds();
        if (row.field(third).startsWith("{")) {
            // NetworkX writes a Python dictionary.
            PYTHON_ENTRY
                    .matcher(String.join(" ", row.from(third)).replaceAll(" (?='[^']*+':)", ", "))
                    .results()
                    .forEach(entry -> data.put(
                            entry.group(1), entry.group(2) != null ? entry.group(2) : MapValues.of(entry.group(3))));
            return data;
        }
        for (int i = 0; i < header.size(); i++) {
            if (i != layout.source
                    && i != layout.target
                    && !header.get(i).isEmpty()
                    && !row.field(i).isEmpty()) {
                data.put(header.get(i), numbers.read(row.field(i)));
            }
        }
        if (weight >= 0 && !row.field(weight).isEmpty()) {
            data.put("weight", numbers.read(row.field(weight)));
        }
        return data;
    }

    private static Layout layout(MapDraft map, List<MapLine> rows) {
        for (int i = 0; i < rows.size() && i <= MapLine.MOST_TITLES; i++) {
            MapLine row = rows.get(i);
            int source = column(row, SOURCE);
            int target = column(row, TARGET);
            if (source >= 0
                    && target >= 0
                    && isUnique(rows, row, source, target)
                    && rows.stream()
                            .limit(i)
                            .allMatch(above -> above.field(source).isEmpty()
                                    || above.field(target).isEmpty())) {
                return new Layout(source, target, i + 1);
            }
        }
        int titles = MapLine.titles(rows);
        List<MapLine> table = rows.subList(titles, rows.size());
        MapLine first = table.getFirst();
        boolean indexed = startsWithIndex(table);
        boolean hasHeader = indexed
                || (table.size() > 1
                        && isUnique(table, first, 0, 1)
                        && (standsOut(table) || folded(first.field(0)).equals("id")));
        if (!hasHeader) {
            return new Layout(0, 1, 0);
        }
        int[] ends = IntStream.range(indexed ? 1 : 0, first.width())
                .filter(i -> !QUANTITY.matcher(folded(first.field(i))).matches())
                .limit(2)
                .toArray();
        if (ends.length < 2) {
            throw map.error(first.offset(), "a link needs two nodes, but this header has no two columns for them");
        }
        return new Layout(ends[0], ends[1], titles + 1);
    }

    /** Whether the first column only tells the rows apart, as a data frame's index does. */
    private static boolean startsWithIndex(List<MapLine> rows) {
        MapLine first = rows.getFirst();
        return first.width() > 2
                && !first.field(1).isEmpty()
                && INDEX.matcher(folded(first.field(0))).matches()
                && isUnique(rows, first, 1, 2)
                && (first.field(0).isEmpty()
                        || rows.stream().map(row -> row.field(0)).distinct().count() == rows.size());
    }

    private static int column(MapLine row, Pattern role) {
        for (int i = 0; i < row.fields().size(); i++) {
            if (role.matcher(folded(row.field(i))).matches()) {
                return i;
            }
        }
        return -1;
    }

    /** Whether neither of the row's two names is an end of a link in another row. */
    private static boolean isUnique(List<MapLine> rows, MapLine header, int source, int target) {
        List<String> names = List.of(header.field(source), header.field(target));
        return rows.stream()
                .filter(row -> !row.fields().equals(header.fields()))
                .noneMatch(row -> names.contains(row.field(source)) || names.contains(row.field(target)));
    }

    /** Whether the first row has a word above a column of numbers, or reads like {@code node1,node2} above others. */
    private static boolean standsOut(List<MapLine> rows) {
        MapLine first = rows.getFirst();
        List<MapLine> rest = rows.subList(1, rows.size());
        if (isNumber(first.field(0)) || isNumber(first.field(1))) {
            return false;
        }
        for (int i = 0; i < first.fields().size(); i++) {
            int column = i;
            boolean isWord = !first.field(column).isEmpty() && !isNumber(first.field(column));
            if (isWord && rest.stream().allMatch(row -> isNumber(row.field(column)))) {
                return true;
            }
        }
        String name = folded(first.field(0));
        return NUMBERED.matcher(name).matches()
                && NUMBERED.matcher(folded(first.field(1))).matches()
                && rest.stream().noneMatch(row -> isSibling(folded(row.field(0)), name));
    }

    /** Such as {@code node3} for {@code node1}, or {@code w} for {@code u}. */
    private static boolean isSibling(String name, String other) {
        return name.length() == other.length() && name.startsWith(other.substring(0, other.length() - 1));
    }

    private static boolean isNumber(String field) {
        return NUMBER.matcher(field).matches();
    }

    private static String folded(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }
}
