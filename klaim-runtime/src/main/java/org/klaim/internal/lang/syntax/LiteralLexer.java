package org.klaim.internal.lang.syntax;

import java.math.BigDecimal;
import java.util.HexFormat;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Bytes;

/** Reads numbers, durations, bytes and strings. */
final class LiteralLexer {
    /** Stands for 2^63, which is an int only after a minus. */
    static final Object PAST_LARGEST_INT = new Object();

    private static final int LONGEST_NUMBER = 400;

    private LiteralLexer() {}

    static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    static Object number(CharacterCursor in) {
        SourcePosition place = in.place();
        if (in.accept("0x")) {
            return bytes(in.takeWhile(Lexer::continuesName), place);
        }
        int start = in.offset();
        digits(in);
        boolean whole = true;
        if (in.peek() == '.' && isDigit(in.peek(1))) {
            in.take();
            digits(in);
            whole = false;
        }
        boolean signed = in.peek(1) == '-' || in.peek(1) == '+';
        boolean exponent = (in.peek() == 'e' || in.peek() == 'E') && isDigit(in.peek(signed ? 2 : 1));
        if (exponent) {
            in.take();
            in.take();
            digits(in);
        }
        String number = in.since(start).replace("_", "");
        String unit = in.takeWhile(Lexer::continuesName);
        if (number.length() > LONGEST_NUMBER) {
            throw new InputException(place, "this number has too many digits");
        }
        if (!unit.isEmpty()) {
            return duration(exponent ? "" : number, unit, place);
        }
        return whole && !exponent ? integer(number, place) : decimal(number, place);
    }

    private static void digits(CharacterCursor in) {
        while (isDigit(in.peek()) || (in.peek() == '_' && isDigit(in.peek(1)))) {
            in.take();
        }
    }

    private static Object integer(String digits, SourcePosition place) {
        try {
            return digits.equals("9223372036854775808") ? PAST_LARGEST_INT : Long.valueOf(digits);
        } catch (NumberFormatException e) {
            throw tooLarge(place);
        }
    }

    static InputException tooLarge(SourcePosition place) {
        return new InputException(place, "this number does not fit in an int, which has 64 bits");
    }

    private static Double decimal(String number, SourcePosition place) {
        double value = Double.parseDouble(number);
        if (Double.isInfinite(value)) {
            throw new InputException(place, "this number is too large for a float");
        }
        return value;
    }

    private static Long duration(String number, String unit, SourcePosition place) {
        long millis = switch (unit) {
            case "ms" -> 1;
            case "s" -> 1_000;
            case "m" -> 60_000;
            default -> throw new InputException(place, "unknown unit '" + unit + "'; use ms, s or m");
        };
        try {
            return new BigDecimal(number).multiply(BigDecimal.valueOf(millis)).longValueExact();
        } catch (ArithmeticException | NumberFormatException e) {
            throw new InputException(place, "a duration is a whole number of milliseconds that fits in an int");
        }
    }

    private static Bytes bytes(String digits, SourcePosition place) {
        try {
            return Bytes.copyOf(HexFormat.of().parseHex(digits));
        } catch (IllegalArgumentException e) {
            throw new InputException(place, "bytes are written as pairs of hexadecimal digits, such as 0x01ff");
        }
    }

    static String string(CharacterCursor in) {
        SourcePosition opening = in.place();
        in.take();
        StringBuilder value = new StringBuilder();
        while (!in.accept("\"")) {
            if (in.peek() == CharacterCursor.END || CharacterCursor.endsLine(in.peek())) {
                throw new InputException(opening, "this string has no closing '\"' on its line");
            }
            value.appendCodePoint(in.peek() == '\\' ? escape(in) : in.take());
        }
        return value.toString();
    }

    private static int escape(CharacterCursor in) {
        SourcePosition place = in.place();
        in.take();
        int simple = "nrt\\\"".indexOf(in.peek());
        if (simple >= 0) {
            in.take();
            return "\n\r\t\\\"".charAt(simple);
        }
        if (!in.accept("u")) {
            throw new InputException(
                    place, "unknown escape; use \\n, \\r, \\t, \\\", \\uXXXX, or \\\\ for a backslash");
        }
        int unit = 0;
        for (int i = 0; i < 4; i++) {
            if (!HexFormat.isHexDigit(in.peek())) {
                throw new InputException(place, "\\u takes four hexadecimal digits; write \\\\ for a backslash");
            }
            unit = unit * 16 + HexFormat.fromHexDigit(in.take());
        }
        return unit;
    }
}
