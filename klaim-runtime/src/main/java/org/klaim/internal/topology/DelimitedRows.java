package org.klaim.internal.topology;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Splits an edge list into rows of fields, as CSV does, with the separator that the file itself uses. */
final class DelimitedRows {
    private static final Pattern DECLARED_SEPARATOR = Pattern.compile("(?i)\"?sep=(.)\"?\n");
    private static final Pattern QUOTED_OR_DATA = Pattern.compile("\"[^\"]*+\"|\\{[^{}]*+}|\\s#.*");
    private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|');
    private static final int SAMPLED_LINES = 50;

    /** A row that is neither blank nor a comment. */
    record Row(int offset, List<String> fields) {
        private IntStream columns() {
            return IntStream.range(0, fields.size());
        }

        /** Empty past the end of the row. */
        String field(int column) {
            return column < fields.size() ? fields.get(column) : "";
        }
    }

    private final MapDraft map;
    private final MapTextCursor in;
    private final char separator;

    private DelimitedRows(MapDraft map) {
        this.map = map;
        this.in = new MapTextCursor(map.text());
        Matcher declared = DECLARED_SEPARATOR.matcher(map.text());
        boolean isDeclared = declared.lookingAt() && in.take(declared.group());
        this.separator = isDeclared ? declared.group(1).charAt(0) : separatorOf(map.text());
    }

    static List<Row> of(MapDraft map) {
        return withoutEmptyColumns(new DelimitedRows(map).all());
    }

    private static List<Row> withoutEmptyColumns(List<Row> rows) {
        BitSet used = new BitSet();
        rows.forEach(row ->
                row.columns().filter(column -> !row.field(column).isEmpty()).forEach(used::set));
        return rows.stream()
                .map(row -> new Row(
                        row.offset,
                        row.columns().filter(used::get).mapToObj(row::field).toList()))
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

    private static boolean isComment(MapTextCursor line) {
        return line.sees("#") || line.sees("%") || line.sees("//");
    }

    private List<Row> all() {
        List<Row> rows = new ArrayList<>();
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
            if (fields.stream().anyMatch(field -> !field.isEmpty())) {
                rows.add(new Row(offset, fields));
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
