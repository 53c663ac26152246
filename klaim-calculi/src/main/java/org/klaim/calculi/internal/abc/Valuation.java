package org.klaim.calculi.internal.abc;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.abc.AbcExpression.Arithmetic;
import org.klaim.calculi.internal.abc.AbcExpression.Attribute;
import org.klaim.calculi.internal.abc.AbcExpression.Literal;
import org.klaim.calculi.internal.abc.AbcExpression.MessageField;
import org.klaim.calculi.internal.abc.AbcExpression.Owner;
import org.klaim.calculi.internal.abc.AbcExpression.ValueVariable;
import org.klaim.calculi.internal.abc.AbcPredicate.Comparison;
import org.klaim.calculi.internal.abc.AbcPredicate.Connective;
import org.klaim.calculi.internal.abc.AbcPredicate.Not;
import org.klaim.calculi.internal.abc.AbcPredicate.Truth;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * Evaluates AbC's expressions and predicates, with what one side of a communication knows.
 *
 * @param own the attributes of the component that acts
 * @param sender the public attributes of the sender
 * @param fields the values of the message
 */
record Valuation(Map<String, Object> own, Map<String, Object> sender, List<Object> fields) {
    static Valuation of(AttributeEnvironment attributes) {
        return new Valuation(attributes.values(), Map.of(), List.of());
    }

    /** Whether a predicate on receivers alone is true of one with these public attributes. */
    static boolean satisfies(Map<String, Object> receiver, AbcPredicate closed) {
        return fill(
                        closed,
                        operand -> literal(
                                operand instanceof Attribute attribute
                                        ? receiver.get(attribute.name().text())
                                        : ((Literal) operand).value()))
                .equals(Truth.TRUE);
    }

    /** The value of an expression that names no attribute of a receiver; null if it is undefined. */
    @Nullable
    Object value(AbcExpression expression) {
        return switch (expression) {
            case Literal(Object value) -> value;
            case Attribute(Owner owner, Name name) -> (owner == Owner.SELF ? own : sender).get(name.text());
            case MessageField(long index) -> index < fields.size() ? fields.get((int) index) : null;
            case ValueVariable variable -> throw new IllegalStateException(variable.name() + " has no value yet");
            case Arithmetic(AbcExpression left, boolean subtracts, AbcExpression right) -> {
                try {
                    yield value(left) instanceof Long a && value(right) instanceof Long b
                            ? (Object) (subtracts ? Math.subtractExact(a, b) : Math.addExact(a, b))
                            : null;
                } catch (ArithmeticException e) {
                    throw new TermLimitException("an integer grows past the limit of 64 bits");
                }
            }
        };
    }

    /** The predicate with values for all but the receiver's attributes, worked out as far as that goes. */
    AbcPredicate close(AbcPredicate predicate) {
        return fill(
                predicate,
                operand -> operand instanceof Attribute attribute && attribute.owner() == Owner.RECEIVER
                        ? Optional.of(operand)
                        : literal(value(operand)));
    }

    /** Whether a predicate that names no attribute of a receiver is true. */
    boolean holds(AbcPredicate predicate) {
        return close(predicate).equals(Truth.TRUE);
    }

    /** An operand for {@link #fill}: empty if the value is undefined. */
    static Optional<AbcExpression> literal(@Nullable Object value) {
        return value == null ? Optional.empty() : Optional.of(new Literal(value));
    }

    /** Replaces the operands of each comparison, and works out those that no longer depend on an attribute. */
    static AbcPredicate fill(AbcPredicate predicate, Function<AbcExpression, Optional<AbcExpression>> operands) {
        return switch (predicate) {
            case Truth truth -> truth;
            case Not(AbcPredicate operand) -> Not.of(fill(operand, operands));
            case Connective(AbcPredicate left, boolean isAnd, AbcPredicate right) ->
                Connective.of(fill(left, operands), isAnd, fill(right, operands));
            case Comparison comparison -> {
                AbcExpression left = operands.apply(comparison.left()).orElse(null);
                AbcExpression right = operands.apply(comparison.right()).orElse(null);
                if (left == null || right == null) {
                    yield new Truth(comparison.relation().holds(null, null));
                }
                yield left instanceof Literal(Object a) && right instanceof Literal(Object b)
                        ? new Truth(comparison.relation().holds(a, b))
                        : new Comparison(left, comparison.relation(), right);
            }
        };
    }
}
