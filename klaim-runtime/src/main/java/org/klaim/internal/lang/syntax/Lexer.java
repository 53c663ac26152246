package org.klaim.internal.lang.syntax;

import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.klaim.internal.lang.syntax.Token.Kind;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * Splits text into tokens. It pairs the brackets and decides which line ends end a statement, so the parser sees
 * balanced input and a separator only where one counts.
 */
public final class Lexer {
    /** Words such as {@code out} are not here: the parser knows them by where they stand. */
    private static final Set<String> KEYWORDS =
            Set.of("and", "break", "else", "for", "if", "in", "let", "not", "or", "return", "self", "while");

    private static final List<String> SYMBOLS = List.of(
            "(", ")", ",", "@", "[", "]", "{", "}", "==", "!=", "<=", ">=", "+=", "-=", "*=", "/=", "%=", "=", "!", "<",
            ">", "+", "-", "*", "/", "%", ":");

    private static final String OPENING = "([{";
    private static final String CLOSING = ")]}";
    private static final int SECRET_DIGITS = 16;

    private final CharacterCursor in;
    private final boolean secrets;
    private final List<Token> tokens = new ArrayList<>();
    private final Deque<Token> open = new ArrayDeque<>();
    private boolean spaced;

    private Lexer(String file, String text, boolean secrets) {
        this.in = new CharacterCursor(file, text);
        this.secrets = secrets;
    }

    /** The tokens of a file, the last of which is its end. */
    public static List<Token> file(String name, String text) {
        return new Lexer(name, text, false).run();
    }

    /** As {@link #file}, but {@code #secret@home} is a locality instead of a comment. */
    public static List<Token> snippet(String name, String text) {
        return new Lexer(name, text, true).run();
    }

    /** Whether a text is one name, and no reserved word. */
    public static boolean isName(String text) {
        try {
            Token first = snippet("name", text).getFirst();
            return first.kind() == Kind.NAME && first.text().equals(text);
        } catch (InputException noName) {
            return false;
        }
    }

    static boolean continuesName(int c) {
        return Character.isUnicodeIdentifierPart(c) && !Character.isIdentifierIgnorable(c);
    }

    private List<Token> run() {
        while (in.peek() != CharacterCursor.END) {
            step();
        }
        Token unclosed = open.peek();
        if (unclosed != null) {
            throw new InputException(unclosed.place(), "this " + unclosed.describe() + " is never closed");
        }
        dropSeparator();
        add(Kind.END, "", "", in.place());
        return tokens;
    }

    private void step() {
        int c = in.peek();
        if (c == ' ' || c == '\t' || c == '\f' || Character.isSpaceChar(c)) {
            in.take();
            spaced = true;
            return;
        }
        SourcePosition place = in.place();
        int start = in.offset();
        if (c == ';' || CharacterCursor.endsLine(c)) {
            in.take();
            separator(c == ';' ? ";" : "\n", place);
        } else if (c == '#') {
            commentOrSecret(place);
        } else if (c == '"' || LiteralLexer.isDigit(c)) {
            Object value = c == '"' ? LiteralLexer.string(in) : LiteralLexer.number(in);
            add(Kind.LITERAL, in.since(start), value, place);
        } else if (c == '_' || Character.isUnicodeIdentifierStart(c)) {
            in.take();
            in.takeWhile(Lexer::continuesName);
            word(Normalizer.normalize(in.since(start), Normalizer.Form.NFC), place);
        } else {
            symbol(place);
        }
    }

    private void commentOrSecret(SourcePosition place) {
        int digits = 0;
        while (secrets && digits < SECRET_DIGITS && HexFormat.isHexDigit(in.peek(digits + 1))) {
            digits++;
        }
        if (digits > 0 && in.peek(digits + 1) == '@') {
            String text = in.takeWhile(c -> c != '@');
            add(Kind.SECRET, text, Long.parseUnsignedLong(text.substring(1), 16), place);
        } else {
            in.takeWhile(c -> !CharacterCursor.endsLine(c));
        }
    }

    private void word(String word, SourcePosition place) {
        if (word.equals("true") || word.equals("false")) {
            add(Kind.LITERAL, word, Boolean.valueOf(word), place);
            return;
        }
        if (word.equals("else")) {
            dropSeparator();
        }
        add(KEYWORDS.contains(word) ? Kind.KEYWORD : Kind.NAME, word, word, place);
    }

    private void separator(String text, SourcePosition place) {
        Token bracket = open.peek();
        boolean continued = (bracket != null && !bracket.is("{")) || tokens.isEmpty() || continues(tokens.getLast());
        boolean repeated = tokens.isEmpty()
                || tokens.getLast().kind() == Kind.SEPARATOR
                || tokens.getLast().is("{");
        if (!repeated && (text.equals(";") || !continued)) {
            add(Kind.SEPARATOR, text, text, place);
        }
        spaced = true;
    }

    private static boolean continues(Token last) {
        return last.kind() == Kind.SYMBOL
                ? !CLOSING.contains(last.text())
                : last.is("and") || last.is("or") || last.is("not") || last.is("else");
    }

    private void dropSeparator() {
        if (!tokens.isEmpty() && tokens.getLast().kind() == Kind.SEPARATOR) {
            tokens.removeLast();
        }
    }

    private void symbol(SourcePosition place) {
        String symbol = readSymbol(place);
        if (symbol.equals("{") || symbol.equals("}")) {
            dropSeparator();
        }
        add(Kind.SYMBOL, symbol, symbol, place);
        if (OPENING.contains(symbol)) {
            if (open.size() == TokenCursor.DEEPEST) {
                throw TokenCursor.tooDeep(place);
            }
            open.push(tokens.getLast());
        } else if (CLOSING.contains(symbol)) {
            close(symbol, place);
        }
    }

    /** Whether a dot stands between an operand and a name that is no call. Any other is a habit from elsewhere. */
    private boolean isAttributeDot() {
        if (in.peek() != '.'
                || spaced
                || tokens.isEmpty()
                || tokens.getLast().kind() == Kind.LITERAL
                || in.peek(1) == CharacterCursor.END
                || LiteralLexer.isDigit(in.peek(1))) {
            return false;
        }
        int end = 1;
        while (in.peek(end) != CharacterCursor.END
                && (continuesName(in.peek(end)) || Character.isSurrogate((char) in.peek(end)))) {
            end++;
        }
        return end > 1 && in.peek(end) != '(';
    }

    private String readSymbol(SourcePosition place) {
        if (isAttributeDot() && in.accept(".")) {
            return ".";
        }
        // Links are only declared outside all brackets; inside, 1--1 is a subtraction.
        if (open.isEmpty() && in.accept("--")) {
            return "--";
        }
        if (open.isEmpty() && in.accept("->")) {
            return "->";
        }
        ForeignSyntax.refuseSymbol(in, place);
        for (String symbol : SYMBOLS) {
            if (in.accept(symbol)) {
                return symbol;
            }
        }
        throw new InputException(place, ForeignSyntax.unexpectedCharacter(in.peek()));
    }

    private void close(String symbol, SourcePosition place) {
        Token opening = open.poll();
        if (opening == null) {
            throw new InputException(place, "this '" + symbol + "' closes nothing");
        }
        char wanted = CLOSING.charAt(OPENING.indexOf(opening.text()));
        if (wanted != symbol.charAt(0)) {
            throw new InputException(
                    place,
                    "expected '%c' to close the %s of line %d, found '%s'"
                            .formatted(
                                    wanted, opening.describe(), opening.place().line(), symbol));
        }
    }

    private void add(Kind kind, String text, Object value, SourcePosition place) {
        tokens.add(new Token(kind, text, value, place, spaced));
        spaced = false;
    }
}
