package org.klaim.internal.text;

/**
 * A position in a user's file.
 *
 * @param line counted from 1; 0 when only the file is known
 * @param column counted from 1, in code points; 0 when unknown
 * @param text the whole line, for quoting; empty when unknown
 */
public record SourcePosition(String file, int line, int column, String text) {
    /** For what has no source text, such as a Java agent. */
    public static SourcePosition of(String name) {
        return new SourcePosition(name, 0, 0, "");
    }

    /** The place of an offset into a file's text. It scans the text, so it is for errors, not for every token. */
    public static SourcePosition at(String file, String source, int offset) {
        int index = Math.clamp(offset, 0, source.length());
        int start = source.lastIndexOf('\n', index - 1) + 1;
        int end = source.indexOf('\n', start);
        int line = 1 + (int) source.chars().limit(start).filter(c -> c == '\n').count();
        String text = source.substring(start, end < 0 ? source.length() : end);
        return new SourcePosition(file, line, source.codePointCount(start, index) + 1, text);
    }

    /** The file's name without its directory, and the line: short enough for a column of a table. */
    public String brief() {
        return line == 0 ? file : file.replaceFirst(".*[/\\\\]", "") + ":" + line;
    }

    @Override
    public String toString() {
        return file + (line > 0 ? ":" + line : "") + (line > 0 && column > 0 ? ":" + column : "");
    }
}
