package org.klaim.internal.topology;

import java.util.Locale;
import java.util.Set;
import org.klaim.internal.text.InputException;

/** Splits the DOT language into tokens, with one of look-ahead. */
final class DotTokens {
    private static final Set<String> KEYWORDS = Set.of("strict", "graph", "digraph", "subgraph", "node", "edge");

    private final MapDraft map;
    private final MapTextCursor in;
    private int offset;
    private String text = "";
    private boolean isId;

    DotTokens(MapDraft map) {
        this.map = map;
        this.in = new MapTextCursor(map.text());
        advance();
    }

    int offset() {
        return offset;
    }

    boolean seesId() {
        return isId;
    }

    /** Whether the given keyword or sign comes next. The end of the file is the empty sign. */
    boolean sees(String sign) {
        return !isId && text.equals(sign);
    }

    boolean take(String sign) {
        boolean found = sees(sign);
        if (found) {
            advance();
        }
        return found;
    }

    void expect(String sign) {
        if (!take(sign)) {
            throw expected("'" + sign + "'");
        }
    }

    String id() {
        if (!isId) {
            throw expected("a name");
        }
        String id = text;
        advance();
        return id;
    }

    InputException expected(String what) {
        return map.error(offset, "expected " + what + ", not " + (sees("") ? "the end of the file" : "'" + text + "'"));
    }

    private void advance() {
        skipSpace();
        offset = in.offset();
        isId = true;
        if (in.sees("\"")) {
            text = quoted();
        } else if (in.take("<")) {
            text = html();
        } else if (in.take("--") || in.take("->")) {
            text = "--";
            isId = false;
        } else if (isIdPart(in.peek()) || in.sees("-")) {
            text = Character.toString(in.next()) + in.takeWhile(DotTokens::isIdPart);
            isId = !KEYWORDS.contains(text.toLowerCase(Locale.ROOT));
            text = isId ? text : text.toLowerCase(Locale.ROOT);
            if (isId && in.sees("-") && !in.sees("--") && !in.sees("->")) {
                throw map.error(offset, "a name with '-' in it needs double quotes, and an edge is written '--'");
            }
        } else {
            text = in.peek() == MapTextCursor.END ? "" : Character.toString(in.next());
            isId = false;
        }
        if (isId && text.equals("-") && map.text().charAt(offset) == '-') {
            throw map.error(offset, "an edge is written '--' or '->'");
        }
    }

    private static boolean isIdPart(int c) {
        return c == '_' || c == '.' || Character.isLetterOrDigit(c) || (c >= 0x80 && !MapTextCursor.isSpace(c));
    }

    /** One string, or several joined by {@code +}. */
    private String quoted() {
        StringBuilder value = new StringBuilder();
        while (in.take("\"")) {
            while (!in.take("\"")) {
                if (in.peek() == MapTextCursor.END) {
                    throw map.error(offset, "this string never ends; close it with '\"'");
                } else if (in.take("\\\\")) {
                    value.append("\\\\");
                } else if (in.take("\\\"")) {
                    value.append('"');
                } else if (!in.take("\\\n")) {
                    value.append((char) in.next());
                }
            }
            skipSpace();
            if (!in.take("+")) {
                break;
            }
            skipSpace();
        }
        return value.toString();
    }

    /** The text of an HTML-like string, without its tags. */
    private String html() {
        StringBuilder value = new StringBuilder();
        int depth = 1;
        while (depth > 0) {
            if (in.sees("<br") || in.sees("<BR")) {
                value.append(' ');
            }
            int c = in.next();
            switch (c) {
                case MapTextCursor.END -> throw map.error(offset, "this HTML string never ends; close it with '>'");
                case '<' -> depth++;
                case '>' -> depth--;
                default -> value.append(depth == 1 ? Character.toString(c) : "");
            }
        }
        return value.toString();
    }

    private void skipSpace() {
        while (true) {
            in.takeWhile(MapTextCursor::isSpace);
            int start = in.offset();
            if (in.take("//") || in.take("#")) {
                in.restOfLine();
            } else if (in.take("/*")) {
                while (!in.take("*/")) {
                    if (in.next() == MapTextCursor.END) {
                        throw map.error(start, "this comment never ends; close it with '*/'");
                    }
                }
            } else {
                return;
            }
        }
    }
}
