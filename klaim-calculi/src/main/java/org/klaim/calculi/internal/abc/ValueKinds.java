package org.klaim.calculi.internal.abc;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.abc.AbcExpression.Arithmetic;
import org.klaim.calculi.internal.abc.AbcExpression.Attribute;
import org.klaim.calculi.internal.abc.AbcExpression.Literal;
import org.klaim.calculi.internal.abc.AbcProcess.RecursiveCall;
import org.klaim.calculi.internal.abc.AbcProcess.Send;
import org.klaim.calculi.internal.abc.AbcProcess.Update;
import org.klaim.calculi.internal.term.CalculusTerm;

/** Estimates, from above, which kinds of value each expression of a system may have in any run. */
final class ValueKinds {
    private enum Kind {
        INTEGER,
        STRING,
        UNDEFINED
    }

    private final Map<String, Set<Kind>> attributes = new HashMap<>();

    /** Those of all variables together. */
    private final Set<Kind> variables = EnumSet.noneOf(Kind.class);

    /** Notes what an attribute starts with at some component; null for no value. */
    void starts(String attribute, @Nullable Object value) {
        ofAttribute(attribute).add(kindOf(value));
    }

    /** Follows the values through every record of the system and its defs. */
    void follow(List<CalculusTerm> records) {
        boolean grew = true;
        while (grew) {
            grew = false;
            for (CalculusTerm record : records) {
                grew |= switch (record) {
                    case Update update -> ofAttribute(update.attribute()).addAll(of(update.value()));
                    case Send send -> bind(send.values());
                    case RecursiveCall call -> bind(call.arguments());
                    default -> false;
                };
            }
        }
    }

    boolean mayBeUndefined(AbcExpression expression) {
        return of(expression).contains(Kind.UNDEFINED);
    }

    boolean areIntegers(AbcExpression left, AbcExpression right) {
        return Stream.concat(of(left).stream(), of(right).stream()).allMatch(Kind.INTEGER::equals);
    }

    private boolean bind(List<AbcExpression> values) {
        return variables.addAll(values.stream()
                .flatMap(value -> of(value).stream())
                .filter(kind -> kind != Kind.UNDEFINED)
                .toList());
    }

    private Set<Kind> of(AbcExpression expression) {
        return switch (expression) {
            case Literal literal -> Set.of(kindOf(literal.value()));
            case Attribute attribute -> ofAttribute(attribute.name().text());
            case Arithmetic sum ->
                areIntegers(sum.left(), sum.right()) ? Set.of(Kind.INTEGER) : Set.of(Kind.INTEGER, Kind.UNDEFINED);
            default -> variables;
        };
    }

    private Set<Kind> ofAttribute(String attribute) {
        return attributes.computeIfAbsent(attribute, unused -> EnumSet.noneOf(Kind.class));
    }

    private static Kind kindOf(@Nullable Object value) {
        if (value == null) {
            return Kind.UNDEFINED;
        }
        return value instanceof Long ? Kind.INTEGER : Kind.STRING;
    }
}
