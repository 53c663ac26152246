package org.klaim.internal.lang.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SourcePosition;

/** An expression. Trees can be as deep as an operator chain is long, so whoever walks one bounds its own recursion. */
public sealed interface Expr {
    SourcePosition place();

    /** A number, string, bool or bytes. */
    record Literal(SourcePosition place, Object value) implements Expr {}

    /** A variable, param, node, proc or logical name. */
    record Name(SourcePosition place, String name) implements Expr {}

    /** {@code self}. */
    record Self(SourcePosition place) implements Expr {}

    /** {@code #secret@home}. */
    record Fresh(SourcePosition place, long secret, Expr home) implements Expr {}

    /** {@code [a, b]}. */
    record ListOf(SourcePosition place, List<Expr> elements) implements Expr {}

    /** {@code [element for x in xs if test]}. */
    record Comprehension(SourcePosition place, Expr element, List<ComprehensionClause> clauses) implements Expr {}

    /** {@code [key: value, ...]}, whose keys and values alternate in {@code entries}. */
    record MapOf(SourcePosition place, List<Expr> entries) implements Expr {}

    /** {@code [key: value for x in xs if test]}. */
    record MapComprehension(SourcePosition place, Expr key, Expr value, List<ComprehensionClause> clauses)
            implements Expr {}

    /** {@code subject[from:to]}, where either bound may be left out. */
    record Slice(
            SourcePosition place,
            Expr subject,
            @Nullable Expr from,
            @Nullable Expr to) implements Expr {}

    /** {@code if condition { then } else { otherwise }}. */
    record Conditional(SourcePosition place, Expr condition, Expr then, Expr otherwise) implements Expr {}

    /** {@code subject[index]}. */
    record Index(SourcePosition place, Expr subject, Expr index) implements Expr {}

    /** {@code this.name}, {@code their.name} or {@code node.name}. */
    record Attribute(SourcePosition place, Expr owner, String name) implements Expr {}

    /** A function applied, or a proc with its arguments. */
    record Call(SourcePosition place, String name, List<Expr> arguments) implements Expr {}

    /** Statements in braces, with the tokens that spell them. */
    record Block(SourcePosition place, List<Stmt> statements, List<Token> tokens) implements Expr {}

    /** {@code not} or {@code -}. */
    record Unary(SourcePosition place, String operator, Expr operand) implements Expr {}

    /** An infix operator. */
    record Binary(SourcePosition place, String operator, Expr left, Expr right) implements Expr {}

    /** {@code readall} or {@code inall}, which only the whole right side of an assignment or a property may hold. */
    record Bulk(Stmt.Query query) implements Expr {
        @Override
        public SourcePosition place() {
            return query.place();
        }
    }
}
