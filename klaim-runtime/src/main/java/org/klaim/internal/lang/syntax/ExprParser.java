package org.klaim.internal.lang.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.syntax.Token.Kind;
import org.klaim.internal.model.Action;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.ValueType;
import org.klaim.internal.value.Wildcard;

/** Parses expressions by precedence climbing, and the templates and clauses made of them. */
final class ExprParser {
    private static final int OR = 1;
    private static final int AND = 2;
    private static final int NOT = 3;
    private static final int COMPARISON = 4;
    private static final int SUM = 5;
    private static final int PRODUCT = 6;
    private static final int NEGATION = 7;

    private final TokenCursor in;

    ExprParser(TokenCursor in) {
        this.in = in;
    }

    Expr expression() {
        return expression(OR);
    }

    private Expr expression(int loosest) {
        in.descend();
        Expr left = prefixed(loosest);
        while (precedence(in.peek()) >= loosest) {
            Token operator = in.take();
            left = new Expr.Binary(operator.place(), operator.text(), left, expression(precedence(operator) + 1));
            if (precedence(operator) == COMPARISON && precedence(in.peek()) == COMPARISON) {
                throw new InputException(in.peek().place(), "comparisons do not chain; join them with 'and'");
            }
        }
        in.ascend();
        return left;
    }

    private static int precedence(Token token) {
        return switch (token.text()) {
            case "or" -> OR;
            case "and" -> AND;
            case "==", "!=", "<", "<=", ">", ">=" -> COMPARISON;
            case "+", "-" -> SUM;
            case "*", "/", "%" -> PRODUCT;
            default -> 0;
        };
    }

    private Expr prefixed(int loosest) {
        SourcePosition place = in.peek().place();
        if (loosest <= NOT && in.accept("not")) {
            return new Expr.Unary(place, "not", expression(NOT));
        }
        if (!in.accept("-")) {
            return target();
        }
        if (in.peek().value().equals(LiteralLexer.PAST_LARGEST_INT)) {
            in.take();
            return new Expr.Literal(place, Long.MIN_VALUE);
        }
        return new Expr.Unary(place, "-", expression(NEGATION));
    }

    /** An expression without operators, as stands after {@code @}. */
    Expr target() {
        Expr subject = primary();
        while (in.at("[") || in.at(".")) {
            subject = in.accept(".") ? attribute(subject) : subscript(subject);
        }
        return subject;
    }

    private Expr attribute(Expr owner) {
        Token name = in.name("an attribute");
        return new Expr.Attribute(name.place(), owner, name.text());
    }

    private Expr subscript(Expr subject) {
        SourcePosition place = in.take().place();
        Expr first = in.at(":") ? null : expression();
        Expr whole =
                first != null && !in.at(":") ? new Expr.Index(place, subject, first) : slice(place, subject, first);
        in.expect("]");
        return whole;
    }

    private Expr slice(SourcePosition place, Expr subject, @Nullable Expr from) {
        in.expect(":");
        return new Expr.Slice(place, subject, from, in.at("]") ? null : expression());
    }

    private Expr conditional() {
        in.descend();
        SourcePosition place = in.take().place();
        Expr condition = expression();
        Expr then = braced();
        if (!in.accept("else")) {
            throw in.expected("'else'", "; an if that gives a value needs both branches");
        }
        Expr otherwise = in.at("if") ? conditional() : braced();
        in.ascend();
        return new Expr.Conditional(place, condition, then, otherwise);
    }

    private Expr braced() {
        in.expect("{");
        Expr value = expression();
        if (!in.accept("}")) {
            throw in.expected("'}'", "; each branch of an if that gives a value is one expression");
        }
        return value;
    }

    private Expr primary() {
        Token token = in.peek();
        SourcePosition place = token.place();
        if (token.kind() == Kind.LITERAL) {
            if (token.value().equals(LiteralLexer.PAST_LARGEST_INT)) {
                throw LiteralLexer.tooLarge(place);
            }
            return new Expr.Literal(place, in.take().value());
        }
        if (token.kind() == Kind.SECRET) {
            in.take();
            in.expect("@");
            in.descend();
            Expr home = target();
            in.ascend();
            return new Expr.Fresh(place, (Long) token.value(), home);
        }
        if (in.peek(1).is("(") && (token.kind() == Kind.NAME || token.is("in"))) {
            return call();
        }
        if (token.kind() == Kind.NAME) {
            return new Expr.Name(place, in.take().text());
        }
        if (in.accept("self")) {
            return new Expr.Self(place);
        }
        if (in.accept("(")) {
            Expr inner = expression();
            if (in.at(",")) {
                throw in.expected("')'", "; a pair is a list, as in [a, b]");
            }
            in.expect(")");
            return inner;
        }
        if (in.at("{")) {
            return new StmtParser(in).block();
        }
        if (in.at("if")) {
            return conditional();
        }
        if (in.at("!")) {
            throw new InputException(place, "'!' marks a formal field of a template; to negate, write 'not'");
        }
        if (!in.accept("[")) {
            throw in.expected("an expression");
        }
        return list(place);
    }

    private Expr call() {
        Token name = in.peek();
        return switch (name.text()) {
            case "readall" -> new Expr.Bulk(query(Action.Verb.READALL));
            case "inall" -> new Expr.Bulk(query(Action.Verb.INALL));
            case "in", "read", "out", "eval" ->
                throw new InputException(
                        name.place(), name.describe() + " is an action and has no value; make it a statement");
            case "inp", "readp" ->
                throw new InputException(
                        name.place(),
                        name.describe() + " can only be the whole test of an if, as in: if " + name.text()
                                + "(...) { ... } else { ... }");
            default -> new Expr.Call(name.place(), in.take().text(), arguments());
        };
    }

    private Expr list(SourcePosition place) {
        if (in.accept("]")) {
            return new Expr.ListOf(place, List.of());
        }
        if (in.accept(":")) {
            in.expect("]");
            return new Expr.MapOf(place, List.of());
        }
        Expr first = expression();
        if (in.accept(":")) {
            return map(place, first);
        }
        if (in.at("for")) {
            List<ComprehensionClause> clauses = clauses();
            in.expect("]");
            return new Expr.Comprehension(place, first, clauses);
        }
        if (!in.accept(",") && !in.at("]")) {
            throw in.expected("',' or ']'");
        }
        List<Expr> elements = in.separated("]", this::expression);
        elements.addFirst(first);
        return new Expr.ListOf(place, elements);
    }

    private Expr map(SourcePosition place, Expr firstKey) {
        Expr firstValue = expression();
        if (in.at("for")) {
            List<ComprehensionClause> clauses = clauses();
            in.expect("]");
            return new Expr.MapComprehension(place, firstKey, firstValue, clauses);
        }
        List<Expr> entries = new ArrayList<>(List.of(firstKey, firstValue));
        while (in.accept(",") && !in.at("]")) {
            entries.add(expression());
            if (!in.accept(":")) {
                throw in.expected("':' and the value of this key");
            }
            entries.add(expression());
        }
        if (!in.accept("]")) {
            throw in.expected("',' or ']'");
        }
        return new Expr.MapOf(place, entries);
    }

    /** A variable, or a list of bindings. The lexer bounds how deep those nest. */
    AssignmentTarget binding() {
        SourcePosition place = in.peek().place();
        if (in.accept("[")) {
            return new AssignmentTarget.Elements(place, in.separated("]", this::binding));
        }
        if (in.at("(")) {
            throw in.expected(
                    "a variable", "; write 'for x in xs' without parentheses, and [a, b] to take a list apart");
        }
        return new AssignmentTarget.Variable(place, in.name("a variable").text());
    }

    /** What stands between {@code for} and the source of its rounds. */
    AssignmentTarget loopBinding() {
        AssignmentTarget binding = binding();
        if (in.at(",")) {
            throw in.expected("'in'", "; write 'for [a, b] in pairs' for lists of two, and 'for key in m' for a map");
        }
        in.expect("in");
        return binding;
    }

    List<Expr> arguments() {
        in.expect("(");
        return in.separated(")", this::expression);
    }

    /** None, unless {@code for} comes next. */
    List<ComprehensionClause> clauses() {
        List<ComprehensionClause> clauses = new ArrayList<>();
        while (in.at("for") || (in.at("if") && !clauses.isEmpty())) {
            if (in.take().is("if")) {
                clauses.add(new ComprehensionClause.If(expression()));
            } else {
                clauses.add(new ComprehensionClause.For(loopBinding(), expression()));
            }
        }
        return clauses;
    }

    /** A query, from its verb to its target. */
    Stmt.Query query(Action.Verb verb) {
        return new Stmt.Query(in.take().place(), verb, template(), optionalTarget());
    }

    @Nullable
    Expr optionalTarget() {
        if (!in.accept("@")) {
            return null;
        }
        in.descend();
        Expr target = target();
        in.ascend();
        return target;
    }

    List<TemplateField> template() {
        in.expect("(");
        return in.separated(")", this::field);
    }

    TemplateField field() {
        SourcePosition place = in.peek().place();
        if (in.accept("_")) {
            return new TemplateField.Formal(place, "_", Wildcard.ANY);
        }
        if (!in.accept("!")) {
            return new TemplateField.Actual(expression());
        }
        String variable = in.name("a variable").text();
        return new TemplateField.Formal(place, variable, in.accept(":") ? Wildcard.of(type()) : Wildcard.ANY);
    }

    private ValueType type() {
        for (ValueType type : ValueType.values()) {
            if (in.accept(type.toString())) {
                return type;
            }
        }
        throw in.expectedOneOf(
                "a type",
                Arrays.stream(ValueType.values()).map(ValueType::toString).toList());
    }
}
