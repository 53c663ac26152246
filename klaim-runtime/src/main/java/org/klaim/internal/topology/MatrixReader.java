package org.klaim.internal.topology;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.klaim.internal.text.InputException;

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
        if (readNamed(map, rows)
                || (header.width() > 2 && header.width() <= rows.size() && readNamed(map, lastColumnFirst(rows)))) {
            return true;
        }
        if (isUnmistakable(rows, 0)) {
            return read(map, numbers(0, rows.size()), rows, 0);
        }
        return areDistinct(column(rows)) && isUnmistakable(rows, 1) && read(map, column(rows), rows, 1);
    }

    /** Reads a matrix whose rows and columns both have names, under up to one row of other headings. */
    private static boolean readNamed(MapDraft map, List<MapLine> rows) {
        boolean hasTwoHeaders = rows.size() > 2 && rows.get(1).field(0).isEmpty();
        MapLine header = rows.get(hasTwoHeaders ? 1 : 0);
        List<MapLine> body = rows.subList(hasTwoHeaders ? 2 : 1, rows.size());
        return namesRowsAndColumns(header, body) && read(map, column(body), inOrderOfRows(map, header, body), 1);
    }

    private static List<MapLine> lastColumnFirst(List<MapLine> rows) {
        return rows.stream()
                .map(row -> {
                    List<String> fields = new ArrayList<>(row.fields());
                    Collections.rotate(fields, 1);
                    return new MapLine(row.offset(), fields);
                })
                .toList();
    }

    /** Whether most of the header's words also start rows of numbers, as in no edge list. */
    private static boolean namesRowsAndColumns(MapLine header, List<MapLine> body) {
        Set<String> rowNames = body.stream()
                .filter(row -> row.width() > 2 && looksNumeric(row.field(1)) && looksNumeric(row.field(2)))
                .map(row -> key(row.field(0)))
                .collect(Collectors.toSet());
        long shared = header.fields().stream()
                .filter(name -> rowNames.contains(key(name)))
                .distinct()
                .count();
        return shared > 1
                && 2 * shared >= header.width() - 1
                && header.from(1).stream().noneMatch(MatrixReader::isCell);
    }

    /** The rows with their cells in the order of the rows' names. Refuses what keeps them from being a matrix. */
    private static List<MapLine> inOrderOfRows(MapDraft map, MapLine header, List<MapLine> body) {
        boolean hasCorner = header.width() >= body.getFirst().width();
        Map<String, Integer> columns = new HashMap<>();
        List<String> names = header.from(hasCorner ? 1 : 0);
        Set<String> rowNames = column(body).stream().map(MatrixReader::key).collect(Collectors.toSet());
        for (String name : names) {
            if (!rowNames.contains(key(name)) || columns.put(key(name), columns.size() + 1) != null) {
                throw flaw(map, header, "the column '" + name + "' has no row of its own");
            }
        }
        for (MapLine row : body) {
            if (!columns.containsKey(key(row.field(0)))) {
                throw flaw(map, row, "the row '" + row.field(0) + "' has no column");
            } else if (row.width() != names.size() + 1) {
                throw flaw(map, row, "this row does not have " + names.size() + " entries");
            }
        }
        List<Integer> order = Stream.concat(Stream.of(0), body.stream().map(row -> columns.get(key(row.field(0)))))
                .toList();
        return body.stream()
                .map(row ->
                        new MapLine(row.offset(), order.stream().map(row::field).toList()))
                .toList();
    }

    private static InputException flaw(MapDraft map, MapLine row, String problem) {
        return map.error(row.offset(), "this seems to be an adjacency matrix, but " + problem);
    }

    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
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
        if (rows.size() != ids.size() || rows.stream().anyMatch(row -> row.width() != firstCell + ids.size())) {
            throw map.error("the matrix needs " + ids.size() + " rows of " + ids.size() + " numbers");
        }
        TableNumbers numbers = new TableNumbers(
                rows.stream().flatMap(row -> row.from(firstCell).stream()).toList());
        boolean symmetric = isSymmetric(rows, firstCell, numbers::read);
        for (int i = 0; i < ids.size(); i++) {
            for (int j = 0; j < ids.size(); j++) {
                String cell = rows.get(i).field(firstCell + j);
                Object value = numbers.read(cell);
                if (!(value instanceof Number) && !isCell(cell)) {
                    throw flaw(map, rows.get(i), "'" + cell + "' is no number");
                }
                if ((j >= i || !symmetric) && amount(value) > 0) {
                    Map<String, Object> data = value instanceof Number ? Map.of("weight", value) : Map.of();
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
        return IntStream.range(0, size)
                        .allMatch(i -> amount(MapValues.of(rows.get(i).field(firstCell + i))) == 0)
                || rows.stream().allMatch(row -> Set.of("0", "1").containsAll(row.from(firstCell)))
                || (size > 3 && isSymmetric(rows, firstCell, MapValues::of));
    }

    private static boolean isSquare(List<MapLine> rows, int firstCell) {
        return rows.stream()
                .allMatch(row -> row.width() == firstCell + rows.size()
                        && row.from(firstCell).stream().allMatch(MatrixReader::isCell));
    }

    private static boolean isSymmetric(List<MapLine> rows, int firstCell, Function<String, Object> values) {
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j < i; j++) {
                if (amount(values.apply(rows.get(i).field(firstCell + j)))
                        != amount(values.apply(rows.get(j).field(firstCell + i)))) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean isCell(String text) {
        return amount(MapValues.of(text)) > 0
                || MapValues.isNumber(text)
                || NO_LINK.matcher(text).matches();
    }

    private static boolean looksNumeric(String text) {
        return isCell(text) || Character.isDigit(text.charAt(0));
    }

    /** Zero stands for no link, and so does a negative number, as in tables of distances. */
    private static double amount(Object cell) {
        return cell instanceof Number number
                ? Math.max(0, number.doubleValue())
                : cell.toString().equalsIgnoreCase("true") ? 1 : 0;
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
