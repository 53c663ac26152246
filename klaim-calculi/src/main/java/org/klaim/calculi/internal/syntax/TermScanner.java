package org.klaim.calculi.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.TextEscapes;

/**
 * Reads the words and symbols of a declaration, skipping spaces and comments.
 *
 * <p>There are no tokens, since the calculi split symbols differently: {@code >>} closes two messages in one, and
 * {@code <<} is an operator in another. A grammar asks for the symbol that it wants, the longer one first.
 */
public sealed class TermScanner permits TermReader {
    /** The operators of claims. No shorter symbol is ever read from the start of one. */
    private static final List<String> OPERATORS = List.of("==", "->", "->*", "~~", "~b", "~~b", "<=may");

    private TextSpan span;
    private int offset;

    /** Just after the last thing read. */
    private int previousEnd;

    private long consumed;

    /** The likely cause of an error at one offset. */
    private int suspectOffset = -1;

    private Supplier<InputException> suspicion = () -> error("");

    TermScanner(TextSpan span) {
        this.span = span;
        reset(span);
    }

    /** All that is left, to come back to or to report an error at. */
    public final TextSpan mark() {
        return new TextSpan(span.file(), span.text(), offset, span.end());
    }

    /** Goes on from a mark. */
    public final void reset(TextSpan mark) {
        span = mark;
        offset = mark.start();
        previousEnd = offset;
        skipSpace();
    }

    /** What was read since a mark, on one line and without comments. */
    public final String textSince(TextSpan mark) {
        return span.text()
                .substring(mark.start(), Math.max(mark.start(), previousEnd))
                .replaceAll("(\"(?:[^\"\\\\]++|\\\\.)*+\")|#.*", "$1")
                .replaceAll("\\s*\\n\\s*", " ");
    }

    public final boolean atEnd() {
        return offset >= span.end();
    }

    /** Whether this symbol, or this whole word, comes next. */
    public final boolean at(String symbol) {
        if (!matches(symbol)) {
            return false;
        }
        for (String operator : OPERATORS) {
            if (operator.length() > symbol.length() && matches(operator)) {
                return false;
            }
        }
        return true;
    }

    public final boolean accept(String symbol) {
        boolean found = at(symbol);
        if (found) {
            advance(symbol.length());
        }
        return found;
    }

    public final void expect(String symbol) {
        if (!accept(symbol)) {
            throw expected("'" + symbol + "'");
        }
    }

    public final void expectEnd() {
        if (!atEnd()) {
            throw error("unexpected " + found() + "; the declaration is complete before it");
        }
    }

    /** The word that comes next, which may be a number or start with {@code $}; empty if none does. */
    public final String peekWord() {
        int end = charAt(offset) == '$' && isWordPart(charAt(offset + 1)) ? offset + 1 : offset;
        while (isWordPart(charAt(end)) || (end > offset && charAt(end) == '\'')) {
            end++;
        }
        return span.text().substring(offset, end);
    }

    /** Whether a word comes next, and then this symbol. */
    public final boolean atWordBefore(String symbol) {
        int start = offset;
        offset += peekWord().length();
        boolean isWord = offset > start;
        skipSpace();
        boolean found = isWord && at(symbol);
        offset = start;
        return found;
    }

    /** Reads any word. {@code what} is for the error if there is none, such as "a name". */
    public final String word(String what) {
        String word = peekWord();
        if (word.isEmpty()) {
            throw expected(what);
        }
        advance(word.length());
        return word;
    }

    /** Whether a word that starts with a small letter comes next. */
    public final boolean atSmallWord() {
        return charAt(offset) >= 'a' && charAt(offset) <= 'z';
    }

    public final boolean atCapitalWord() {
        return charAt(offset) >= 'A' && charAt(offset) <= 'Z';
    }

    public final boolean atDigit() {
        return charAt(offset) >= '0' && charAt(offset) <= '9';
    }

    /** Reads an integer, with or without a minus. */
    public final long integer() {
        TextSpan start = mark();
        String sign = accept("-") ? "-" : "";
        if (!peekWord().matches("[0-9]+")) {
            throw expected("a number");
        }
        try {
            return Long.parseLong(sign + word("a number"));
        } catch (NumberFormatException e) {
            throw start.error("this number does not fit in 64 bits");
        }
    }

    /** Reads text in double quotes, with the escapes that {@link TextEscapes#quoted} writes. */
    public final String string() {
        if (!at("\"")) {
            throw expected("text in double quotes");
        }
        StringBuilder text = new StringBuilder();
        int at = offset + 1;
        while (charAt(at) != '"') {
            if (at >= span.end() || charAt(at) == '\n') {
                throw error("this text has no closing quote on its line");
            }
            at = charAt(at) == '\\' ? unescape(at, text) : copy(at, text);
        }
        advance(at + 1 - offset);
        return text.toString();
    }

    /** Reads one or more items with a symbol between them. */
    public final <E> List<E> separated(String separator, Supplier<E> item) {
        List<E> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (accept(separator));
        return items;
    }

    /** Reads any number of items, with commas between them and these brackets around them. */
    public final <E> List<E> list(String open, String close, Supplier<E> item) {
        expect(open);
        List<E> items = at(close) ? List.of() : separated(",", item);
        if (!accept(close)) {
            throw expected("',' or '" + close + "'");
        }
        return items;
    }

    /** An error at what comes next, or else just after the last thing read. */
    public final InputException error(String problem) {
        if (offset == suspectOffset) {
            suspectOffset = -1;
            return suspicion.get();
        }
        return new TextSpan(span.file(), span.text(), atEnd() ? previousEnd : offset, span.end()).error(problem);
    }

    /** The error that something else should come next. */
    public final InputException expected(String what) {
        boolean foreign = !atEnd() && charAt(offset) > '~';
        return error("expected " + what + ", but found " + found() + (foreign ? "; terms are written in ASCII" : ""));
    }

    /** Gives a better error, should reading fail just here. */
    final void suspect(Supplier<InputException> error) {
        suspectOffset = offset;
        suspicion = error;
    }

    /** Something to run in order to come back to exactly here. */
    final Runnable bookmark() {
        TextSpan here = mark();
        int end = previousEnd;
        return () -> {
            reset(here);
            previousEnd = end;
        };
    }

    /** How many words and symbols have been read, counting again those that were read again. */
    final long consumed() {
        return consumed;
    }

    private String found() {
        if (atEnd()) {
            return "the end of the declaration";
        }
        String text = OPERATORS.stream().filter(this::at).findFirst().orElseGet(this::peekWord);
        String shown = text.isEmpty() ? Character.toString(span.text().codePointAt(offset)) : text;
        return "'" + TextEscapes.printable(TextEscapes.clipped(shown, 40)) + "'";
    }

    private boolean matches(String symbol) {
        int end = offset + symbol.length();
        if (end > span.end() || !span.text().startsWith(symbol, offset)) {
            return false;
        }
        if (symbol.endsWith("~b")) {
            return isSpace(charAt(end));
        }
        return !isWordPart(symbol.charAt(symbol.length() - 1)) || !(isWordPart(charAt(end)) || charAt(end) == '\'');
    }

    private int copy(int at, StringBuilder text) {
        text.append(charAt(at));
        return at + 1;
    }

    private int unescape(int at, StringBuilder text) {
        int simple = "\"\\nrt".indexOf(charAt(at + 1));
        if (simple >= 0) {
            text.append("\"\\\n\r\t".charAt(simple));
            return at + 2;
        }
        String escape = span.text().substring(at + 1, Math.min(at + 6, span.end()));
        if (!escape.matches("u\\p{XDigit}{4}")) {
            throw new TextSpan(span.file(), span.text(), at, at).error("unknown escape; write \\\\ for a backslash");
        }
        text.append((char) Integer.parseInt(escape.substring(1), 16));
        return at + 6;
    }

    private void advance(int length) {
        offset += length;
        previousEnd = offset;
        consumed++;
        skipSpace();
    }

    private void skipSpace() {
        boolean comment = false;
        while (!atEnd() && (comment || charAt(offset) == '#' || isSpace(charAt(offset)))) {
            comment = charAt(offset) != '\n' && (comment || charAt(offset) == '#');
            offset++;
        }
    }

    private char charAt(int index) {
        return index < span.end() ? span.text().charAt(index) : '\0';
    }

    private static boolean isSpace(char c) {
        if (c > ' ' && c <= '~') {
            return false;
        }
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\ufeff';
    }

    private static boolean isWordPart(char c) {
        return c == '_' || (c < 128 && Character.isLetterOrDigit(c));
    }
}
