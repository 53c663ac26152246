package org.klaim.calculi.internal.abc;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
import org.klaim.calculi.internal.abc.AbcPredicate.Relation;
import org.klaim.calculi.internal.abc.AbcPredicate.Truth;
import org.klaim.calculi.internal.syntax.KlaimIdentifiers;
import org.klaim.calculi.internal.term.Name;
import org.klaim.internal.text.TextEscapes;

/**
 * Writes the expressions and predicates of AbC in the {@code .klaim} language. There {@code false} stands for the
 * undefined, and operators take more than integers, so operands are tested where {@link ValueKinds} leaves a doubt.
 */
final class KlaimExpressionWriter {
    /** Values are ordered by their types, and only numbers lie between the bools and the strings. */
    private static final String INTEGERS = "fn integers(a, b) = a > true and a < \"\" and b > true and b < \"\"";

    private final ValueKinds kinds;
    private final KlaimIdentifiers variableNames = new KlaimIdentifiers();
    private final KlaimIdentifiers attributeNames = new KlaimIdentifiers();
    private final Map<String, String> attributes = new HashMap<>();
    private final Map<Name, String> variables = new HashMap<>();
    private final Set<String> functions = new LinkedHashSet<>();

    KlaimExpressionWriter(ValueKinds kinds, List<String> nodes) {
        this.kinds = kinds;
        Stream.concat(Stream.of("this", "their", "integers", "plus", "minus"), nodes.stream())
                .forEach(variableNames::unique);
    }

    /** The declarations of the functions that were used. */
    List<String> functions() {
        return List.copyOf(functions);
    }

    /** Writes something in the scope of some variables, given their identifiers. */
    String binding(List<Name> names, Function<List<String>, String> scope) {
        List<String> identifiers =
                names.stream().map(name -> variableNames.unique(name.text())).toList();
        for (int i = 0; i < names.size(); i++) {
            variables.put(names.get(i), identifiers.get(i));
        }
        String text = scope.apply(identifiers);
        identifiers.forEach(variableNames::release);
        return text;
    }

    String attribute(String name) {
        return attributes.computeIfAbsent(name, attributeNames::unique);
    }

    static String literal(@Nullable Object value) {
        return switch (value) {
            case null -> "false";
            case String text -> TextEscapes.quoted(text);
            default -> value.equals(Long.MIN_VALUE) ? "(" + (Long.MIN_VALUE + 1) + " - 1)" : value.toString();
        };
    }

    String values(List<? extends AbcExpression> expressions) {
        return expressions.stream().map(this::value).collect(Collectors.joining(", "));
    }

    String value(AbcExpression expression) {
        return switch (expression) {
            case Literal literal -> literal(literal.value());
            case ValueVariable variable -> Objects.requireNonNull(variables.get(variable.name()));
            case Attribute(Owner owner, Name name) ->
                (owner == Owner.SELF ? "this." : "their.") + attribute(name.text());
            case Arithmetic arithmetic -> arithmetic(arithmetic);
            case MessageField field -> throw new IllegalStateException("only a restriction sees " + field);
        };
    }

    /** The conditions under which these values are defined. */
    List<String> defined(List<AbcExpression> expressions) {
        return expressions.stream()
                .filter(kinds::mayBeUndefined)
                .map(expression -> value(expression) + " != false")
                .toList();
    }

    /** A condition that can stand beside {@code and}. */
    String condition(AbcPredicate predicate) {
        return switch (predicate) {
            case Truth truth -> String.valueOf(truth.value());
            case Not not -> "not (" + condition(not.operand()) + ")";
            case Connective(AbcPredicate left, boolean isAnd, AbcPredicate right) ->
                isAnd
                        ? condition(left) + " and " + condition(right)
                        : "(" + condition(left) + " or " + condition(right) + ")";
            case Comparison comparison -> comparison(comparison);
        };
    }

    private String comparison(Comparison comparison) {
        String left = value(comparison.left());
        String right = value(comparison.right());
        String plain = left + " " + comparison.relation().symbol + " " + right;
        if (comparison.relation().isOrder() && !kinds.areIntegers(comparison.left(), comparison.right())) {
            functions.add(INTEGERS);
            return "integers(" + left + ", " + right + ") and " + plain;
        }
        if (kinds.mayBeUndefined(comparison.left()) && kinds.mayBeUndefined(comparison.right())) {
            return comparison.relation() == Relation.EQUAL
                    ? left + " != false and " + plain
                    : "(" + left + " == false or " + plain + ")";
        }
        return plain;
    }

    private String arithmetic(Arithmetic arithmetic) {
        String operator = arithmetic.subtracts() ? " - " : " + ";
        if (kinds.areIntegers(arithmetic.left(), arithmetic.right())) {
            return value(arithmetic.left()) + operator + value(arithmetic.right());
        }
        String function = arithmetic.subtracts() ? "minus" : "plus";
        functions.add(INTEGERS);
        functions.add("fn " + function + "(a, b) = if integers(a, b) { a" + operator + "b } else { false }");
        return function + "(" + values(List.of(arithmetic.left(), arithmetic.right())) + ")";
    }
}
