package org.klaim.internal.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The fields of one line of a map that is neither blank nor a comment, and where that line begins. */
record MapLine(int offset, List<String> fields) {
    /** How many rows may stand above a table's header. */
    static final int MOST_TITLES = 5;

    private static final Pattern LINE = Pattern.compile("[^\\n]++");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*+)\"|[()]|[^\\h()]++");

    /** The lines of a format whose fields are words, quoted names and round brackets. */
    static List<MapLine> words(String text, String commentSigns) {
        List<MapLine> lines = new ArrayList<>();
        for (Matcher line = LINE.matcher(text); line.find(); ) {
            List<String> fields = WORD.matcher(line.group())
                    .results()
                    .takeWhile(word -> commentSigns.indexOf(word.group().charAt(0)) < 0)
                    .map(word -> word.group(1) != null ? word.group(1) : word.group())
                    .toList();
            if (!fields.isEmpty()) {
                lines.add(new MapLine(line.start(), fields));
            }
        }
        return lines;
    }

    /** The number of rows at the top of a table that have only one field, and that no number. */
    static int titles(List<MapLine> rows) {
        return (int) rows.stream()
                .limit(Math.min(MOST_TITLES, rows.size() - 1))
                .takeWhile(row ->
                        row.fields.stream().filter(field -> !field.isEmpty()).count() == 1
                                && row.fields.stream().noneMatch(MapValues::isNumber))
                .count();
    }

    int width() {
        return fields.size();
    }

    /** Empty past the end of the line. */
    String field(int column) {
        return column < fields.size() ? fields.get(column) : "";
    }

    /** The fields from this column on. */
    List<String> from(int column) {
        return fields.subList(Math.min(column, fields.size()), fields.size());
    }
}
