package org.klaim.internal.topology;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Splits an edge list or a matrix into rows of fields, as CSV does, with the separator that the file itself uses. */
final class DelimitedRows {
    private static final Pattern DECLARED_SEPARATOR = Pattern.compile("(?i)\"?sep=(.)\"?\n");
    private static final Pattern QUOTED_OR_DATA = Pattern.compile("\"[^\"]*+\"|\\{[^{}]*+}|\\s#.*");
    private static final Pattern BLANK_OR_RULE = Pattern.compile("|:?[-=]{3,}+:?");
    private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|');
    private static final List<String> SPREADSHEET_ERRORS =
            List.of("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!");
    private static final int SAMPLED_LINES = 50;

    private final MapDraft map;
    private final MapTextCursor in;
    private final char separator;

    private DelimitedRows(MapDraft map, int start, char separator) {
        this.map = map;
        this.in = new MapTextCursor(map.text());
        this.separator = separator;
        in.take(map.text().substring(0, start));
    }

    static List<MapLine> of(MapDraft map) {
        Matcher declared = DECLARED_SEPARATOR.matcher(map.text());
        if (declared.lookingAt()) {
            return split(map, declared.end(), declared.group(1).charAt(0));
        }
        char separator = separatorOf(map.text());
        List<MapLine> rows = split(map, 0, separator);
        if (separator == ' ' || separator == '\t' || map.text().contains("\"")) {
            return rows;
        }
        List<MapLine> bySpaces = split(map, 0, ' ');
        return isInsideFields(separator, rows, bySpaces) ? bySpaces : rows;
    }

    private static List<MapLine> split(MapDraft map, int start, char separator) {
        return withoutEmptyColumns(new DelimitedRows(map, start, separator).all());
    }

    /**
     * Whether spaces separate the fields after all, as in {@code Bern,CH Lyon,FR 2,5}. Links meet at nodes, so under the
     * right reading more names stand at both ends.
     */
    private static boolean isInsideFields(char sign, List<MapLine> bySign, List<MapLine> bySpaces) {
        String text = String.valueOf(sign);
        for (MapLine row : bySpaces) {
            if (row.width() < 2 || row.fields().stream().anyMatch(f -> f.startsWith(text) || f.endsWith(text))) {
                return false;
            }
        }
        long meetings = namesAtBothEnds(bySign);
        return namesAtBothEnds(bySpaces) > meetings
                || (meetings == 0
                        && bySpaces.stream()
                                .allMatch(row -> (row.field(0).contains(text)
                                                && row.field(1).contains(text))
                                        || (row.width() == 3
                                                && row.field(2).contains(text)
                                                && MapValues.isNumber(row.field(2)))));
    }

    private static long namesAtBothEnds(List<MapLine> rows) {
        Set<String> sources = rows.stream().map(row -> row.field(0)).collect(Collectors.toSet());
        return rows.stream()
                .map(row -> row.field(1))
                .filter(sources::contains)
                .distinct()
                .count();
    }

    private static List<MapLine> withoutEmptyColumns(List<MapLine> rows) {
        BitSet used = new BitSet();
        rows.forEach(row -> IntStream.range(0, row.width())
                .filter(column -> !row.field(column).isEmpty())
                .forEach(used::set));
        return rows.stream()
                .map(row -> new MapLine(
                        row.offset(),
                        IntStream.range(0, row.width())
                                .filter(used::get)
                                .mapToObj(row::field)
                                .toList()))
                .toList();
    }

    /** The separator on the most lines; a space, standing for any white space, if none is on half of them. */
    private static char separatorOf(String text) {
        List<String> sample = text.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !isComment(new MapTextCursor(line)))
                .limit(SAMPLED_LINES)
                .map(line -> QUOTED_OR_DATA.matcher(line).replaceAll("_"))
                .toList();
        char best = ' ';
        long most = (sample.size() - 1L) / 2;
        for (char candidate : SEPARATORS) {
            long lines =
                    sample.stream().filter(line -> line.indexOf(candidate) >= 0).count();
            if (lines > most) {
                best = candidate;
                most = lines;
            }
        }
        // Tabs separate names that have spaces in them only if every line has one.
        return best == '\t' && most < sample.size() && sample.stream().noneMatch(DelimitedRows::hasTabAndSpace)
                ? ' '
                : best;
    }

    private static boolean hasTabAndSpace(String line) {
        return line.contains("\t") && line.contains(" ");
    }

    /** The fence of a block that was copied from Markdown counts as a comment. */
    private static boolean isComment(MapTextCursor line) {
        return (line.sees("#") && SPREADSHEET_ERRORS.stream().noneMatch(line::sees))
                || line.sees("%")
                || line.sees("//")
                || line.sees("```");
    }

    private List<MapLine> all() {
        List<MapLine> rows = new ArrayList<>();
        while (in.peek() != MapTextCursor.END) {
            int offset = in.offset();
            List<String> fields = new ArrayList<>();
            skipPadding();
            boolean more = !isComment(in);
            while (more) {
                fields.add(field());
                more = separator == ' ' ? !endsRow() : in.take(String.valueOf(separator));
            }
            in.restOfLine();
            in.next();
            if (fields.stream().anyMatch(field -> !BLANK_OR_RULE.matcher(field).matches())) {
                rows.add(new MapLine(offset, fields));
            }
        }
        return rows;
    }

    private String field() {
        skipPadding();
        int offset = in.offset();
        StringBuilder value = new StringBuilder();
        if (in.take("\"")) {
            value.append(in.takeWhile(c -> c != '"'));
            while (in.take("\"\"")) {
                value.append('"').append(in.takeWhile(c -> c != '"'));
            }
            if (!in.take("\"")) {
                throw map.error(offset, "this quoted field never ends; close it with '\"'");
            }
        }
        while (!endsField() && !seesTrailingComment()) {
            value.append((char) in.next());
        }
        if (seesTrailingComment()) {
            in.restOfLine();
        }
        skipPadding();
        while (!value.isEmpty() && MapTextCursor.isSpace(value.charAt(value.length() - 1))) {
            value.setLength(value.length() - 1);
        }
        return Normalizer.normalize(value.toString().stripLeading(), Normalizer.Form.NFC);
    }

    /** The space after the sign tells a comment from a name such as {@code Rack #2}. */
    private boolean seesTrailingComment() {
        return in.sees(" # ") || in.sees("\t# ");
    }

    private boolean endsField() {
        int c = in.peek();
        return c == MapTextCursor.END || c == '\n' || c == separator || (separator == ' ' && MapTextCursor.isSpace(c));
    }

    private boolean endsRow() {
        return in.peek() == MapTextCursor.END || in.sees("\n") || in.sees("#");
    }

    private void skipPadding() {
        in.takeWhile(c -> MapTextCursor.isSpace(c) && c != '\n' && (separator == ' ' || c != separator));
    }
}
