package org.klaim.internal.topology;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.klaim.internal.topology.DelimitedRows.Row;

/**
 * Reads one link a row. Nodes are in the order of their first mention, and further columns are ignored.
 *
 * <p>The hard part is to tell a header from a link. A row that names a source and a target column is one, wherever
 * those columns stand. Any other first row is one only if its names never come again and it looks unlike the rest.
 */
final class EdgeListReader {
    private static final String NOUN = "(node|vertex|router|switch|host|site|city|station|endpoint|end|id|name|label)";
    private static final Pattern SOURCE = role("source|src|from|origin|start|tail");
    private static final Pattern TARGET = role("target|tgt|dst|dest|destination|to|end|head");
    private static final Pattern NUMBERED = Pattern.compile(NOUN + "[12abuvij]|[uv]");
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d[\\d.,]*+([eE][-+]?\\d++)?");
    private static final Pattern OTHER_FORMAT =
            Pattern.compile("(?i)\\s*+(\\{|\\[\\s*+[\\[{]|\\*vertices|\\*network|%%matrixmarket)");
    private static final Set<String> ARROWS = Set.of("--", "->", "<->", "-");
    private static final int MOST_TITLE_ROWS = 5;

    /** The columns of the two ends, and the number of rows before the first link. */
    private record Layout(int source, int target, int skipped) {}

    private EdgeListReader() {}

    private static Pattern role(String words) {
        return Pattern.compile(NOUN + "?(" + words + ")" + NOUN + "{0,2}");
    }

    static void read(MapDraft map) {
        if (OTHER_FORMAT.matcher(map.text()).lookingAt()) {
            throw map.error(0, "this is not GraphML, GML, DOT or an edge list; export the map as one of those");
        }
        List<Row> rows = DelimitedRows.of(map);
        Layout layout = layout(rows);
        for (Row row : rows.subList(layout.skipped, rows.size())) {
            if (layout.skipped > 0
                    && row.fields().equals(rows.get(layout.skipped - 1).fields())) {
                continue; // Files that were joined repeat their header.
            }
            String a = row.field(layout.source);
            String b = row.field(ARROWS.contains(row.field(layout.target)) ? layout.target + 1 : layout.target);
            if (a.isEmpty() || b.isEmpty()) {
                throw map.error(row.offset(), "a link needs two nodes, as in 'a,b' or 'a b'; start a comment with '#'");
            }
            map.mention(a, row.offset());
            map.mention(b, row.offset());
            map.edge(a, b, row.offset());
        }
    }

    private static Layout layout(List<Row> rows) {
        for (int i = 0; i < rows.size() && i <= MOST_TITLE_ROWS; i++) {
            Row row = rows.get(i);
            int source = column(row, SOURCE);
            int target = column(row, TARGET);
            if (source >= 0 && target >= 0 && isUnique(rows, row, source, target)) {
                return new Layout(source, target, i + 1);
            } else if (row.fields().stream().filter(field -> !field.isEmpty()).count() > 1) {
                break; // A title has one field.
            }
        }
        return new Layout(0, 1, rows.size() > 1 && isUnique(rows, rows.getFirst(), 0, 1) && standsOut(rows) ? 1 : 0);
    }

    private static int column(Row row, Pattern role) {
        for (int i = 0; i < row.fields().size(); i++) {
            if (role.matcher(folded(row.field(i))).matches()) {
                return i;
            }
        }
        return -1;
    }

    /** Whether neither of the row's two names is an end of a link in another row. */
    private static boolean isUnique(List<Row> rows, Row header, int source, int target) {
        List<String> names = List.of(header.field(source), header.field(target));
        return rows.stream()
                .filter(row -> !row.fields().equals(header.fields()))
                .noneMatch(row -> names.contains(row.field(source)) || names.contains(row.field(target)));
    }

    /** Whether the first row has a word above a column of numbers, or reads like {@code node1,node2} above others. */
    private static boolean standsOut(List<Row> rows) {
        Row first = rows.getFirst();
        List<Row> rest = rows.subList(1, rows.size());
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
