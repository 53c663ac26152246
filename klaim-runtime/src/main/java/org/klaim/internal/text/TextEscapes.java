package org.klaim.internal.text;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;

/** Makes users' text harmless to print. */
public final class TextEscapes {
    private TextEscapes() {}

    /** The text as a string literal of the language. */
    public static String quoted(String text) {
        return '"' + printable(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    /** The text on one line, with whatever could steer a terminal written as an escape. */
    public static String printable(String text) {
        if (isPlain(text)) {
            return text;
        }
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            switch (c) {
                case '\n' -> out.append("\\n");
                case '\r' -> out.append("\\r");
                case '\t' -> out.append("\\t");
                default -> {
                    if (steers(c)) {
                        out.append("\\u").append(HexFormat.of().toHexDigits((char) c));
                    } else {
                        out.appendCodePoint(c);
                    }
                }
            }
        });
        return out.toString();
    }

    /** As {@link #printable}, but line feeds and tabs stay. */
    public static String printableLines(String text) {
        return Arrays.stream(text.split("\n", -1))
                .map(line -> Arrays.stream(line.split("\t", -1))
                        .map(TextEscapes::printable)
                        .collect(Collectors.joining("\t")))
                .collect(Collectors.joining("\n"));
    }

    /** The text, ending in {@code ...} if it had to be cut to so many characters. */
    public static String clipped(String text, int most) {
        if (text.length() <= most) {
            return text;
        }
        int end = most - "...".length();
        return text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "...";
    }

    /** Whether a character could steer a terminal, or cannot be encoded by itself. */
    public static boolean steers(int c) {
        boolean separatorOrDirection = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
        return Character.isISOControl(c) || separatorOrDirection || Character.getType(c) == Character.SURROGATE;
    }

    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }
}
