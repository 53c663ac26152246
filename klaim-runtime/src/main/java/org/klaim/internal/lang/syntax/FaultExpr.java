package org.klaim.internal.lang.syntax;

import java.util.List;
import org.klaim.internal.model.Fault;
import org.klaim.internal.text.SourcePosition;

/** A fault whose operands are still expressions. */
public sealed interface FaultExpr {
    /** {@code crash l} and its like. */
    record OfNode(Fault.Kind kind, Expr node) implements FaultExpr {}

    /** {@code lose (fields)@node}. */
    record Lose(SourcePosition place, List<TemplateField> fields, Expr node) implements FaultExpr {}

    /** {@code cut} or {@code mend}. */
    record Rewire(boolean cut, Expr a, Expr b) implements FaultExpr {}

    /** {@code partition}, or without groups {@code heal}. */
    record Partition(List<Expr> groups) implements FaultExpr {}

    /** {@code slow from -- to by delay jitter jitter}. */
    record Slow(Expr from, Expr to, boolean bothWays, Expr delay, Expr jitter) implements FaultExpr {}

    /** {@code flaky from -- to loss loss duplicate duplicate}. */
    record Flaky(Expr from, Expr to, boolean bothWays, Expr loss, Expr duplicate) implements FaultExpr {}
}
