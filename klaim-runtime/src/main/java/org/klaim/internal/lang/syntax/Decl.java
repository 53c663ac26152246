package org.klaim.internal.lang.syntax;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Fairness;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Property;
import org.klaim.internal.text.SourcePosition;

/** A declaration at the top level of a file. */
public sealed interface Decl {
    SourcePosition place();

    /** A declaration that introduces a name; its place is that of the name. */
    sealed interface Named extends Decl {
        String name();
    }

    /** {@code import "path"}. */
    record Import(SourcePosition place, String path) implements Decl {}

    /** {@code param name = value}. */
    record Param(SourcePosition place, String name, Expr value) implements Named {}

    /** {@code proc name(parameters) body}. */
    record Proc(SourcePosition place, String name, List<Token> parameters, List<Stmt> body) implements Named {}

    /** {@code fn name(parameters) body}; the form with {@code =} has a {@code return} for its body. */
    record Function(SourcePosition place, String name, List<Token> parameters, List<Stmt> body, boolean returnsValue)
            implements Named {}

    /** One node, or with a {@code count} one family, of a {@code node} line. */
    record Node(
            SourcePosition place,
            String name,
            @Nullable Expr count,
            @Nullable Expr capacity,
            @Nullable Expr attempts,
            Set<NodeModifier> modifiers)
            implements Named {}

    /** A word that may stand before {@code node}. */
    enum NodeModifier {
        PRIVATE,
        REPLICATED,
        ORDERED,
        UNORDERED,
        SYMMETRIC
    }

    /** {@code fairness weak}, {@code strong} or {@code none}. */
    record Fair(SourcePosition place, Fairness fairness) implements Decl {}

    /** {@code topology name = shape(arguments)}. */
    record Topology(SourcePosition place, String name, Token shape, List<Expr> arguments) implements Named {}

    /** {@code link all}. */
    record LinkAll(SourcePosition place) implements Decl {}

    /** {@code may kind count of among}. */
    record May(
            SourcePosition place,
            FaultBudget.Kind kind,
            Expr count,
            @Nullable Expr among) implements Decl {}

    /** A property or a measure. */
    record Claim(
            SourcePosition place,
            Property.Kind kind,
            String name,
            Expr value,
            @Nullable Expr after) implements Decl {}

    /** An item, once for each round of its clauses. */
    record Repeated(SourcePosition place, Item item, List<ComprehensionClause> clauses) implements Decl {}

    /** What clauses can repeat. */
    sealed interface Item {}

    /** {@code link a -- b}. */
    record LinkItem(Expr a, Expr b) implements Item {}

    /** {@code tuple (fields)@target}. */
    record TupleItem(List<Expr> fields, Expr target) implements Item {}

    /** {@code run code@target}. */
    record RunItem(Expr code, Expr target) implements Item {}

    /** {@code bind name = value@target}. */
    record BindItem(Token name, Expr value, Expr target) implements Item {}

    /** {@code attr name = value@target}, perhaps after {@code private}. */
    record AttributeItem(boolean isPrivate, Token name, Expr value, Expr target) implements Item {}

    /** {@code at time fault}. */
    record FaultItem(Expr time, FaultExpr fault) implements Item {}
}
