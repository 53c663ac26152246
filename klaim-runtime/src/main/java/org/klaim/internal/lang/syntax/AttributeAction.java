package org.klaim.internal.lang.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The syntax of a {@code send}, {@code receive}, {@code await} or {@code set}.
 *
 * @param when the guard, or the condition of an {@code await}
 */
public record AttributeAction(
        @Nullable QuotedExpr when, @Nullable Exchange exchange, List<Update> updates) {
    /** What the action does with a message. */
    public sealed interface Exchange {}

    /** {@code send(values) to predicate}. */
    public record Send(List<QuotedExpr> values, @Nullable QuotedExpr to) implements Exchange {}

    /** {@code receive(fields) from predicate}. */
    public record Receive(
            List<TemplateField> fields, @Nullable QuotedExpr from) implements Exchange {}

    /** {@code name = value}, after {@code set}. */
    public record Update(Token name, QuotedExpr value) {}
}
