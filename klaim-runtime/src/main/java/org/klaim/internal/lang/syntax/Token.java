package org.klaim.internal.lang.syntax;

import java.util.List;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;

/**
 * A word, number, string or symbol.
 *
 * @param text as written
 * @param value what a literal means; the text for any other token
 * @param spaced whether white space came before it
 */
public record Token(Kind kind, String text, Object value, SourcePosition place, boolean spaced) {
    /** The sorts of tokens. */
    public enum Kind {
        NAME,
        KEYWORD,
        SYMBOL,
        LITERAL,
        /** The {@code #secret} that starts a fresh locality, which only a snippet may hold. */
        SECRET,
        /** A semicolon or a line end that ends a statement. */
        SEPARATOR,
        END
    }

    /** Whether this is the given word or symbol. */
    public boolean is(String spelling) {
        return text.equals(spelling);
    }

    /** The tokens on one line, without comments. */
    public static String join(List<Token> tokens) {
        StringBuilder line = new StringBuilder();
        for (Token token : tokens) {
            if (token.kind == Kind.SEPARATOR) {
                line.append(';');
            } else {
                line.append(token.spaced && !line.isEmpty() ? " " : "").append(token.text);
            }
        }
        return line.toString();
    }

    String describe() {
        if (kind == Kind.END) {
            return "the end of the input";
        }
        String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
        return is("\n") ? "the end of the line" : "'" + TextEscapes.printable(shown) + "'";
    }
}
