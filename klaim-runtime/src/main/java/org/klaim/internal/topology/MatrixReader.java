package org.klaim.internal.topology;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Recognises and reads an adjacency matrix, with or without names for its rows and columns. A symmetric one gives a
 * link for each pair, any other a link for each entry. The entry is the link's weight.
 */
final class MatrixReader {
    private static final Pattern NO_LINK = Pattern.compile("(?i)|-|inf|infinity|∞|nan?|false");

    private MatrixReader() {}

    /** Reads the rows if they are a matrix, and says whether they were. */
    static boolean read(MapDraft map, List<MapLine> rows) {
        List<MapLine> body = rows.subList(1, rows.size());
        MapLine header = rows.getFirst();
        int size = body.size();
        if (size > 1 && header.width() - size >= 0 && header.width() - size <= 1) {
            List<String> names = header.from(header.width() - size);
            if (areDistinct(names)
                    && names.equals(column(body))
                    && isSquare(body, 1)
                    && (size > 2 || header.field(0).isEmpty())) {
                return read(map, names, body, 1);
            }
            boolean numbersItsColumns = names.equals(numbers(0, size)) || names.equals(numbers(1, size));
            if (header.width() == size
                    && (numbersItsColumns || names.stream().noneMatch(MatrixReader::isCell))
                    && isUnmistakable(body, 0)) {
                return read(map, names, body, 0);
            }
        }
        if (isUnmistakable(rows, 0)) {
            return read(map, numbers(0, rows.size()), rows, 0);
        }
        return areDistinct(column(rows)) && isUnmistakable(rows, 1) && read(map, column(rows), rows, 1);
    }

    private static boolean read(MapDraft map, List<String> names, List<MapLine> rows, int firstCell) {
        for (int i = 0; i < names.size(); i++) {
            map.declare(names.get(i), rows.get(i).offset());
        }
        link(map, names, rows, firstCell);
        return true;
    }

    /** Adds the links of a matrix over nodes that are declared. */
    static void link(MapDraft map, List<String> ids, List<MapLine> rows, int firstCell) {
        if (rows.size() != ids.size() || !isSquare(rows, firstCell)) {
            throw map.error("the matrix needs " + ids.size() + " rows of " + ids.size() + " numbers");
        }
        boolean symmetric = isSymmetric(rows, firstCell);
        for (int i = 0; i < ids.size(); i++) {
            for (int j = symmetric ? i : 0; j < ids.size(); j++) {
                String cell = rows.get(i).field(firstCell + j);
                if (amount(cell) > 0) {
                    Map<String, Object> data =
                            MapValues.isNumber(cell) ? Map.of("weight", MapValues.of(cell)) : Map.of();
                    map.edge(ids.get(i), ids.get(j), data, rows.get(i).offset());
                }
            }
        }
    }

    /** Whether a square of numbers has what an edge list of that shape would have only by a rare chance. */
    private static boolean isUnmistakable(List<MapLine> rows, int firstCell) {
        int size = rows.size();
        if (size < 3 || rows.stream().anyMatch(row -> row.width() != firstCell + size) || !isSquare(rows, firstCell)) {
            return false;
        }
        return IntStream.range(0, size).allMatch(i -> amount(rows.get(i).field(firstCell + i)) == 0)
                || rows.stream().allMatch(row -> Set.of("0", "1").containsAll(row.from(firstCell)))
                || (size > 3 && isSymmetric(rows, firstCell));
    }

    private static boolean isSquare(List<MapLine> rows, int firstCell) {
        return rows.stream()
                .allMatch(row -> row.width() == firstCell + rows.size()
                        && row.from(firstCell).stream().allMatch(MatrixReader::isCell));
    }

    private static boolean isSymmetric(List<MapLine> rows, int firstCell) {
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j < i; j++) {
                if (amount(rows.get(i).field(firstCell + j))
                        != amount(rows.get(j).field(firstCell + i))) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean isCell(String text) {
        return amount(text) > 0
                || MapValues.isNumber(text)
                || NO_LINK.matcher(text).matches();
    }

    /** Zero stands for no link, and so does a negative number, as in tables of distances. */
    private static double amount(String cell) {
        return MapValues.of(cell) instanceof Number number
                ? Math.max(0, number.doubleValue())
                : cell.equalsIgnoreCase("true") ? 1 : 0;
    }

    private static boolean areDistinct(List<String> names) {
        return Set.copyOf(names).size() == names.size();
    }

    private static List<String> column(List<MapLine> rows) {
        return rows.stream().map(row -> row.field(0)).toList();
    }

    private static List<String> numbers(int first, int count) {
        return IntStream.range(first, first + count).mapToObj(Integer::toString).toList();
    }
}
