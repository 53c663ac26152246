package org.klaim.internal.topology;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Turns the text of a node's or an edge's data into numbers, where it is one. */
public final class MapValues {
    private static final Pattern INTEGER = Pattern.compile("[-+]?\\d{1,18}");
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

    /** {@code 1,234} is left out: it is a thousand times more in one country than in another. */
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?(?![1-9]\\d{0,2},\\d{3}$)\\d++,\\d++");

    private MapValues() {}

    /** A {@code Long} or a finite {@code Double} if the text is one, and else the text. */
    public static Object of(String text) {
        String plain = text.strip().replace('\u2212', '-');
        if (INTEGER.matcher(plain).matches()) {
            return Long.valueOf(plain);
        }
        if (DECIMAL.matcher(plain).matches() || DECIMAL_COMMA.matcher(plain).matches()) {
            double number = Double.parseDouble(plain.replace(',', '.'));
            if (Double.isFinite(number)) {
                return number;
            }
        }
        return text.strip();
    }

    static boolean isNumber(String text) {
        return of(text) instanceof Number;
    }

    /** The fields from position {@code first} on under these names, for as long as they are numbers. */
    static Map<String, Object> numbers(List<String> fields, int first, String... names) {
        Map<String, Object> data = new LinkedHashMap<>();
        for (int i = 0; i < names.length && first + i < fields.size() && isNumber(fields.get(first + i)); i++) {
            data.put(names[i], of(fields.get(first + i)));
        }
        return data;
    }
}
