package org.klaim.internal.lang.syntax;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * Parses {@code claim} and {@code hold}, the statements that settle them, and the times of an {@code out}.
 *
 * <p>None of these words is reserved. What follows the parentheses tells a claim from the call of a proc named {@code claim},
 * and {@code commit}, {@code renew} and {@code release} are statements only inside a claim or a hold.
 */
final class LeaseParser {
    private final TokenCursor in;
    private final ExprParser expressions;

    /** How many claims and holds are around the current statement. */
    private int depth;

    LeaseParser(TokenCursor in, ExprParser expressions) {
        this.in = in;
        this.expressions = expressions;
    }

    /** The {@code out} or {@code outall} that comes next. A bare {@code outall(...)} may be a call, and gives null. */
    Stmt.@Nullable Directed out() {
        boolean many = in.at("outall");
        if (many && !isFollowedBy("@", "delay", "ttl", "within")) {
            return null;
        }
        SourcePosition place = in.peek().place();
        Stmt.Tuples tuples = tuples(many);
        Expr target = expressions.optionalTarget();
        Expr ttl = setting("ttl");
        Expr delay = setting("delay");
        ttl = ttl == null ? setting("ttl") : ttl;
        return many || delay != null || ttl != null
                ? new Stmt.Put(place, tuples, target, delay, ttl)
                : new Stmt.Out(place, tuples.operands(), target);
    }

    /** The head of the claim or hold that comes next, if one does. */
    Stmt.@Nullable Acquire acquire(boolean isTest) {
        if (!(in.at("claim") || in.at("hold")) || !in.peek(1).is("(")) {
            return null;
        }
        if (!isFollowedBy("@", "lease", "within", "unless") && (isTest || !isFollowedBy("{"))) {
            return null;
        }
        Token word = in.take();
        if (word.is("hold")) {
            List<Expr> fields = expressions.arguments();
            Expr target = expressions.optionalTarget();
            Expr lease = lease(word);
            List<TemplateField> unless = in.accept("unless") ? rival() : null;
            String fence = number("fence");
            Expr within = within(isTest);
            return new Stmt.Hold(word.place(), fields, target, lease, unless, !isTest || within != null, fence, within);
        }
        List<TemplateField> template = expressions.template();
        Expr target = expressions.optionalTarget();
        Expr lease = lease(word);
        String attempt = number("attempt");
        Expr within = within(isTest);
        if (isTest && within == null) {
            throw new InputException(in.peek().place(), "a claim in a test needs 'within' and a time");
        }
        return new Stmt.Claim(word.place(), template, target, lease, attempt, within);
    }

    /** Parses the body of a claim or a hold. */
    List<Stmt> inside(Supplier<List<Stmt>> body) {
        depth++;
        List<Stmt> statements = body.get();
        depth--;
        return statements;
    }

    /** The {@code commit}, {@code commitall}, {@code renew} or {@code release} that comes next, if one does. */
    Stmt.@Nullable Settle settle() {
        Token word = in.peek();
        if (depth == 0 || !in.peek(1).is("(")) {
            return null;
        }
        return switch (word.text()) {
            case "commit", "commitall" -> {
                Stmt.Tuples results = tuples(word.is("commitall"));
                yield new Stmt.Commit(word.place(), results.operands().isEmpty() ? null : results);
            }
            case "renew" -> {
                operands(0, 0, "no argument");
                yield new Stmt.Renew(word.place());
            }
            case "release" -> {
                List<Expr> reason = operands(0, 1, "a reason or nothing");
                yield new Stmt.Release(word.place(), reason.isEmpty() ? null : reason.getFirst(), setting("delay"));
            }
            default -> null;
        };
    }

    private Stmt.Tuples tuples(boolean many) {
        return new Stmt.Tuples(
                many ? operands(1, 1, "one list of lists") : operands(0, Integer.MAX_VALUE, "fields"), many);
    }

    private List<Expr> operands(int fewest, int most, String wanted) {
        Token word = in.take();
        List<Expr> operands = expressions.arguments();
        if (operands.size() < fewest || operands.size() > most) {
            throw new InputException(word.place(), word.text() + " takes " + wanted);
        }
        return operands;
    }

    private Expr lease(Token word) {
        if (!in.accept("lease")) {
            throw in.expected("'lease' and a time", ", as in: " + word.text() + "(...)@l lease 5s { ... }");
        }
        return expressions.expression();
    }

    private List<TemplateField> rival() {
        List<TemplateField> fields = expressions.template();
        for (TemplateField field : fields) {
            if (field instanceof TemplateField.Formal formal
                    && !formal.variable().equals("_")) {
                throw new InputException(formal.place(), "'unless' matches no tuple, so it binds nothing; write '_'");
            }
        }
        return fields;
    }

    /** The variable after {@code attempt} or {@code fence}; {@code _} without one. */
    private String number(String word) {
        if (!in.accept(word)) {
            return "_";
        }
        if (!in.accept("!")) {
            throw in.expected("'!' and a variable", ", as in: " + word + " !n");
        }
        return in.name("a variable").text();
    }

    private @Nullable Expr within(boolean isTest) {
        if (!isTest && in.at("within")) {
            throw new InputException(in.peek().place(), "'within' belongs in a test; put 'if' in front");
        }
        return setting("within");
    }

    private @Nullable Expr setting(String word) {
        return in.accept(word) ? expressions.expression() : null;
    }

    /** Whether one of the words comes after the next name and its parentheses, which the lexer has found balanced. */
    private boolean isFollowedBy(String... words) {
        int ahead = 2;
        for (int open = 1; open > 0 && in.peek(ahead).kind() != Token.Kind.END; ahead++) {
            open += in.peek(ahead).is("(") ? 1 : in.peek(ahead).is(")") ? -1 : 0;
        }
        return Arrays.stream(words).anyMatch(in.peek(ahead)::is);
    }
}
