package org.klaim.internal.lang.syntax;

/** One part of a comprehension, or of the loop after a declaration. */
public sealed interface ComprehensionClause {
    /** {@code for binding in source}. */
    record For(AssignmentTarget binding, Expr source) implements ComprehensionClause {}

    /** {@code if condition}. */
    record If(Expr condition) implements ComprehensionClause {}
}
