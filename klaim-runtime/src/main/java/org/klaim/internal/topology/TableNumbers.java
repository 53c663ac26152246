package org.klaim.internal.topology;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads the numbers of a table as a spreadsheet writes them, with their digits in groups. Whether {@code 1.300} and
 * {@code 1,300} are fractions is told by the decimal sign that the table's other numbers use.
 */
final class TableNumbers {
    private static final Pattern SHOWS_COMMA = showsDecimalSign(",", "\\.");
    private static final Pattern SHOWS_POINT = showsDecimalSign("\\.", ",");

    private final Pattern grouped;
    private final Pattern groupSigns;
    private final boolean decimalComma;

    /** @param cells the fields of the table that may be numbers, without the names of nodes */
    TableNumbers(List<String> cells) {
        boolean comma = cells.stream().anyMatch(SHOWS_COMMA.asMatchPredicate());
        boolean point = cells.stream().anyMatch(SHOWS_POINT.asMatchPredicate());
        groupSigns = Pattern.compile("[ '’" + (comma == point ? "" : comma ? "." : ",") + "]");
        String fraction = comma == point ? "[.,]\\d++" : comma ? ",\\d++" : "\\.\\d++";
        grouped = Pattern.compile("[-+]?[1-9]\\d{0,2}(" + groupSigns + "\\d{3})*+(" + fraction + ")?");
        decimalComma = comma && !point;
    }

    /** Matches the numbers in which this sign cannot stand between groups of digits, or the other sign must. */
    private static Pattern showsDecimalSign(String sign, String other) {
        return Pattern.compile("[-+]?((?![1-9]\\d{0,2}%1$s\\d{3}$)[\\d\\h'’%2$s]++%1$s\\d++|\\d{1,3}(%2$s\\d{3}){2,}+)"
                .formatted(sign, other));
    }

    /** A number if the cell is one, and else its text. */
    Object read(String cell) {
        String plain = Normalizer.normalize(cell, Normalizer.Form.NFKC);
        if (grouped.matcher(plain).matches()) {
            plain = groupSigns.matcher(plain).replaceAll("");
            plain = decimalComma ? plain.replace(',', '.') : plain;
        }
        return MapValues.of(plain) instanceof Number number ? number : cell;
    }
}
