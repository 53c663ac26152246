package org.klaim.internal.topology;

import java.util.function.IntPredicate;

/** A reading position in the text of a map. */
final class MapTextCursor {
    static final int END = -1;

    private final String text;
    private int offset;

    MapTextCursor(String text) {
        this.text = text;
    }

    /** White space, with the kinds that come from pasting out of a web page. */
    static boolean isSpace(int c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B;
    }

    int offset() {
        return offset;
    }

    int peek() {
        return offset < text.length() ? text.charAt(offset) : END;
    }

    int next() {
        return offset < text.length() ? text.charAt(offset++) : END;
    }

    boolean sees(String expected) {
        return text.startsWith(expected, offset);
    }

    /** Steps over the given text if it comes next. */
    boolean take(String expected) {
        boolean found = sees(expected);
        offset += found ? expected.length() : 0;
        return found;
    }

    String takeWhile(IntPredicate wanted) {
        int start = offset;
        while (offset < text.length() && wanted.test(text.charAt(offset))) {
            offset++;
        }
        return text.substring(start, offset);
    }

    /** Steps to the end of the line, and not over it. */
    String restOfLine() {
        return takeWhile(c -> c != '\n');
    }
}
