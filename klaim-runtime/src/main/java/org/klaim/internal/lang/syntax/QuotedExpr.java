package org.klaim.internal.lang.syntax;

import java.util.List;

/** An expression with the tokens that spell it, for one that is evaluated later and shown meanwhile. */
public record QuotedExpr(Expr expr, List<Token> tokens) {}
