package org.klaim.internal.lang.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.syntax.Token.Kind;
import org.klaim.internal.model.Action;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * Parses {@code select} and the actions that can be its branches beside {@code in} and {@code read}: {@code down}, {@code
 * send}, {@code receive}, {@code await} and {@code set}.
 *
 * <p>None of these words is reserved. Each counts only where no other statement could stand, and what also reads as a
 * call becomes a {@link Stmt.ActionOrCall}, which the compiler decides once it knows the net's own names.
 */
final class WaitParser {
    private static final List<String> BRANCHES =
            List.of("in", "read", "down", "receive", "await", "send", "set", "when", "within");

    private final TokenCursor in;
    private final ExprParser expressions;
    private final Supplier<List<Stmt>> body;

    WaitParser(TokenCursor in, ExprParser expressions, Supplier<List<Stmt>> body) {
        this.in = in;
        this.expressions = expressions;
        this.body = body;
    }

    /** The statement that comes next, if it is one of these. */
    @Nullable
    Stmt statement() {
        Token word = in.peek();
        if (word.is("select") && in.peek(1).is("{")) {
            return select();
        }
        if (!startsAction() || (word.is("when") && isWholeCall())) {
            return null;
        }
        if (isWholeCall()) {
            return actionOrCall();
        }
        Stmt action = action();
        if (in.at("within")) {
            throw new InputException(
                    in.peek().place(),
                    "'within' belongs in a test, as in: if receive(...) within 1s { ... } else { ... }");
        }
        return action;
    }

    /** The test of an {@code if} that comes next, if it is one of these actions with its {@code within}. */
    Stmt.@Nullable Test test() {
        if (!startsAction() || !hasTimeout()) {
            return null;
        }
        Stmt action = action();
        in.expect("within");
        return new Stmt.TimedAction(action, expressions.expression());
    }

    private boolean startsAction() {
        Token next = in.peek(1);
        return switch (in.peek().text()) {
            case "down", "send", "receive" -> next.is("(");
            case "set" ->
                next.kind() == Kind.NAME && (in.peek(2).is("=") || in.peek(2).is("."));
            case "await", "when" ->
                next.kind() == Kind.NAME
                        || next.kind() == Kind.LITERAL
                        || next.is("(")
                        || next.is("not")
                        || next.is("-")
                        || next.is("self");
            default -> false;
        };
    }

    /** Whether the statement is only a word and its brackets. */
    private boolean isWholeCall() {
        if (!in.peek(1).is("(")) {
            return false;
        }
        Token after = in.peek(past(1));
        return after.kind() == Kind.SEPARATOR || after.kind() == Kind.END || after.is("}");
    }

    private boolean hasTimeout() {
        for (int ahead = 1; ; ahead = past(ahead)) {
            Token token = in.peek(ahead);
            if (token.is("{") || token.is("}") || token.kind() == Kind.SEPARATOR || token.kind() == Kind.END) {
                return false;
            }
            if (token.is("within") && !in.peek(ahead + 1).is("{")) {
                return true;
            }
        }
    }

    /** How far ahead the token after this one is, or after the brackets that this one opens. The lexer has paired them. */
    private int past(int start) {
        int ahead = start;
        int depth = 0;
        do {
            Token token = in.peek(ahead++);
            if (token.kind() == Kind.SYMBOL) {
                depth += "([{".contains(token.text()) ? 1 : ")]}".contains(token.text()) ? -1 : 0;
            }
        } while (depth > 0);
        return ahead;
    }

    private Stmt actionOrCall() {
        Token word = in.take();
        SourcePosition place = word.place();
        if (word.is("receive")) {
            List<TemplateField> fields = expressions.template();
            Stmt receive = attributes(place, null, new AttributeAction.Receive(fields, null));
            List<Expr> arguments = new ArrayList<>();
            for (TemplateField field : fields) {
                if (!(field instanceof TemplateField.Actual actual)) {
                    return receive;
                }
                arguments.add(actual.value());
            }
            return new Stmt.ActionOrCall(receive, new Stmt.Call(place, word.text(), arguments));
        }
        List<QuotedExpr> arguments = quotedArguments();
        Stmt.Call call = new Stmt.Call(
                place, word.text(), arguments.stream().map(QuotedExpr::expr).toList());
        if (word.is("send")) {
            return new Stmt.ActionOrCall(attributes(place, null, new AttributeAction.Send(arguments, null)), call);
        }
        if (arguments.size() != 1) {
            return call;
        }
        QuotedExpr only = arguments.getFirst();
        return new Stmt.ActionOrCall(
                word.is("down") ? new Stmt.Down(place, only.expr()) : attributes(place, only, null), call);
    }

    private Stmt action() {
        SourcePosition place = in.peek().place();
        if (in.accept("down")) {
            in.expect("(");
            Expr node = expressions.expression();
            in.expect(")");
            return new Stmt.Down(place, node);
        }
        if (in.accept("await")) {
            return attributes(place, quoted(), null);
        }
        QuotedExpr when = in.accept("when") ? quoted() : null;
        if (when != null && in.peek().kind() == Kind.SEPARATOR && in.peek().is("\n")) {
            in.take();
        }
        if (in.accept("send")) {
            return attributes(place, when, new AttributeAction.Send(quotedArguments(), predicate("to", "from")));
        }
        if (in.accept("receive")) {
            return attributes(
                    place, when, new AttributeAction.Receive(expressions.template(), predicate("from", "to")));
        }
        if (!in.at("set")) {
            throw in.expected("send, receive or set after the condition of 'when'");
        }
        return attributes(place, when, null);
    }

    private @Nullable QuotedExpr predicate(String word, String opposite) {
        if (in.at("@")) {
            throw new InputException(
                    in.peek().place(), "a message names no node; say who is meant, as in: " + word + " their.id == 3");
        }
        if (in.at(opposite)) {
            throw in.expected("'" + word + "'");
        }
        return in.accept(word) ? quoted() : null;
    }

    private Stmt attributes(
            SourcePosition place, @Nullable QuotedExpr when, AttributeAction.@Nullable Exchange exchange) {
        List<AttributeAction.Update> updates = new ArrayList<>();
        if (in.accept("set")) {
            do {
                Token name = in.name("an attribute");
                if (in.at(".")) {
                    throw new InputException(
                            name.place(),
                            "a process sets only its own attributes; write: set "
                                    + in.peek(1).text() + " = ...");
                }
                in.expect("=");
                updates.add(new AttributeAction.Update(name, quoted()));
            } while (in.accept(","));
        }
        return new Stmt.OnAttributes(place, new AttributeAction(when, exchange, updates));
    }

    private Stmt select() {
        SourcePosition place = in.take().place();
        in.expect("{");
        in.descend();
        List<Stmt.Case> cases = new ArrayList<>();
        Expr within = null;
        List<Stmt> timedOut = List.of();
        while (!in.accept("}")) {
            if (!in.at("within")) {
                cases.add(new Stmt.Case(branch(), body.get()));
            } else if (within == null) {
                in.take();
                within = expressions.expression();
                timedOut = body.get();
            } else {
                throw new InputException(in.peek().place(), "a select has only one 'within'");
            }
            if (in.peek().kind() == Kind.SEPARATOR) {
                in.take();
            }
        }
        in.ascend();
        if (cases.isEmpty()) {
            throw new InputException(
                    place, "a select needs a branch to wait for, as in: select { in(\"job\", !n) { ... } }");
        }
        return new Stmt.Select(place, cases, within, timedOut);
    }

    private Stmt branch() {
        if (in.at("in") || in.at("read")) {
            return expressions.query(in.at("in") ? Action.Verb.IN : Action.Verb.READ);
        }
        if (!BRANCHES.contains(in.peek().text())) {
            throw in.expectedOneOf("a branch", BRANCHES);
        }
        return action();
    }

    private List<QuotedExpr> quotedArguments() {
        in.expect("(");
        return in.separated(")", this::quoted);
    }

    private QuotedExpr quoted() {
        int start = in.position();
        Expr expr = expressions.expression();
        return new QuotedExpr(expr, in.since(start));
    }
}
