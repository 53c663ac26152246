package org.klaim.internal.lang.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.klaim.internal.lang.syntax.Token.Kind;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;

/** The parsers' position among the tokens. It also bounds their recursion. */
final class TokenCursor {
    static final int DEEPEST = 200;

    private final List<Token> tokens;
    private int position;
    private int depth;

    TokenCursor(List<Token> tokens) {
        this.tokens = tokens;
    }

    static InputException tooDeep(SourcePosition place) {
        return new InputException(place, "this is nested more than " + DEEPEST + " levels deep; split it up");
    }

    Token peek() {
        return peek(0);
    }

    Token peek(int ahead) {
        return tokens.get(Math.clamp((long) position + ahead, 0, tokens.size() - 1));
    }

    Token take() {
        Token token = peek();
        position++;
        return token;
    }

    /** Undoes the last {@link #take}. */
    void back() {
        position--;
    }

    boolean at(String spelling) {
        return peek().is(spelling);
    }

    boolean atEnd() {
        return peek().kind() == Kind.END;
    }

    boolean accept(String spelling) {
        boolean found = at(spelling);
        if (found) {
            position++;
        }
        return found;
    }

    Token expect(String spelling) {
        if (!at(spelling)) {
            throw expected("'" + spelling + "'");
        }
        return take();
    }

    Token name(String what) {
        if (peek().kind() == Kind.KEYWORD) {
            throw new InputException(
                    peek().place(), "expected " + what + ", but " + peek().describe() + " is reserved");
        }
        if (peek().kind() != Kind.NAME) {
            throw expected(what);
        }
        return take();
    }

    String string(String what) {
        if (peek().kind() == Kind.LITERAL && peek().value() instanceof String text) {
            position++;
            return text;
        }
        throw expected(what + " in double quotes");
    }

    /** The items up to a closing bracket, with commas between them and perhaps one after the last. */
    <T> List<T> separated(String closing, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        while (!accept(closing)) {
            items.add(item.get());
            if (!accept(",") && !at(closing)) {
                throw expected(closing.isEmpty() ? "','" : "',' or '" + closing + "'");
            }
        }
        return items;
    }

    boolean atStatementEnd() {
        return peek().kind() == Kind.SEPARATOR || at("}") || atEnd();
    }

    void endStatement() {
        if (peek().kind() == Kind.SEPARATOR) {
            position++;
        } else if (!atStatementEnd()) {
            throw expected("the end of the line or ';'");
        }
    }

    InputException expected(String what) {
        return expected(what, ForeignSyntax.adviceOnToken(this, what));
    }

    InputException expected(String what, String advice) {
        return new InputException(peek().place(), "expected " + what + ", found " + peek().describe() + advice);
    }

    /** The current token is none of these words. */
    InputException expectedOneOf(String what, List<String> words) {
        String hint = peek().kind() == Kind.NAME ? SpellingSuggestions.hint(peek().text(), words) : "";
        String advice = hint.contains("did you mean") ? hint : "; use " + String.join(", ", words);
        String foreign = ForeignSyntax.adviceOnWord(peek().text());
        return expected(what, foreign.isEmpty() ? advice : foreign);
    }

    void descend() {
        if (++depth > DEEPEST) {
            throw tooDeep(peek().place());
        }
    }

    void ascend() {
        depth--;
    }

    int position() {
        return position;
    }

    List<Token> since(int start) {
        return tokens.subList(start, position);
    }
}
