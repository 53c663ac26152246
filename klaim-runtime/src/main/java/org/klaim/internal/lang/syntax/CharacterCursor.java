package org.klaim.internal.lang.syntax;

import java.util.function.IntPredicate;
import org.klaim.internal.text.SourcePosition;

/** A position in a text, which moves forward and knows its {@link SourcePosition}. */
final class CharacterCursor {
    static final int END = -1;

    private final String file;
    private final String text;
    private int offset;
    private int line;
    private int column;
    private String lineText = "";

    CharacterCursor(String file, String text) {
        this.file = file;
        this.text = text;
        offset = text.startsWith("\ufeff") ? 1 : 0;
        startLine();
    }

    int peek() {
        return offset < text.length() ? text.codePointAt(offset) : END;
    }

    /** The UTF-16 unit so many past the current one. */
    int peek(int ahead) {
        return offset + ahead < text.length() ? text.charAt(offset + ahead) : END;
    }

    int take() {
        int c = peek();
        offset += Character.charCount(c);
        column++;
        if (c == '\n' || (c == '\r' && peek() != '\n')) {
            startLine();
        }
        return c;
    }

    boolean accept(String expected) {
        if (!text.startsWith(expected, offset)) {
            return false;
        }
        offset += expected.length();
        column += expected.length();
        return true;
    }

    String takeWhile(IntPredicate wanted) {
        int start = offset;
        while (peek() != END && wanted.test(peek())) {
            take();
        }
        return since(start);
    }

    int offset() {
        return offset;
    }

    String since(int start) {
        return text.substring(start, offset);
    }

    SourcePosition place() {
        return new SourcePosition(file, line, column, lineText);
    }

    static boolean endsLine(int c) {
        return c == '\n' || c == '\r';
    }

    private void startLine() {
        int end = offset;
        while (end < text.length() && !endsLine(text.charAt(end))) {
            end++;
        }
        lineText = text.substring(offset, end);
        line++;
        column = 1;
    }
}
