package org.klaim;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.PredicateReader;
import org.klaim.internal.model.PredicateText;
import org.klaim.internal.value.Values;

/**
 * A predicate on attributes: those of the other node in a {@code send} or a {@code receive}, and one's own in an {@code await}.
 * It is a value and no lambda, since it travels to other hosts. Immutable.
 *
 * {@snippet :
 * Where.attribute("role").is("rescuer").and(Where.attribute("battery").isAbove(20))
 * Where.parse("their.zone == this.zone")
 * }
 *
 * <p>A comparison with a missing attribute is false, but for {@link Attribute#isNot}.
 */
public final class Where {
    final PredicateText text;

    /** Whether it needs parentheses to be an operand. */
    private final boolean isCompound;

    private Where(PredicateText text, boolean isCompound) {
        this.text = text;
        this.isCompound = isCompound;
    }

    /** {@return the predicate that always holds} */
    public static Where anyone() {
        return new Where(PredicateText.TRUE, false);
    }

    /**
     * {@return an attribute to compare}
     *
     * @throws IllegalArgumentException if the name is no name of the language
     */
    public static Attribute attribute(String name) {
        return new Attribute(new PredicateText.Named(PredicateReader.attributeName(name)));
    }

    /**
     * {@return a predicate in the {@code .klaim} language, with {@code this.a} and {@code their.a}} It may use the params,
     * functions and nodes of the net.
     *
     * @throws IllegalArgumentException for a syntax error; an unknown name is one when the predicate is used
     */
    public static Where parse(String text) {
        return new Where(PredicateText.written(PredicateReader.expression(text)), true);
    }

    /** {@return the predicate that holds where both do} */
    public Where and(Where other) {
        return joined(operand(), " and ", other);
    }

    /** {@return the predicate that holds where either does} */
    public Where or(Where other) {
        return joined(operand(), " or ", other);
    }

    /** {@return the predicate that holds where this one does not} */
    public Where negate() {
        return joined(List.of(), "not ", this);
    }

    private Where joined(List<Object> left, String operator, Where right) {
        List<Object> parts = new ArrayList<>(left);
        parts.add(operator);
        parts.addAll(right.operand());
        return new Where(new PredicateText(List.copyOf(parts), text.isWritten() || right.text.isWritten()), true);
    }

    private List<Object> operand() {
        return isCompound
                ? Stream.of(List.<Object>of("("), text.parts(), List.<Object>of(")"))
                        .flatMap(List::stream)
                        .toList()
                : text.parts();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Where that && text.equals(that.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** The predicate as the language writes it after {@code to}. */
    @Override
    public String toString() {
        return text.source("their", position -> Values.show(text.values().get(position)));
    }

    /** One attribute, to be compared with values as a {@link Tuple} holds them. */
    public static final class Attribute {
        private final PredicateText.Named name;

        private Attribute(PredicateText.Named name) {
            this.name = name;
        }

        /** {@return the predicate that it has this type and value} */
        public Where is(Object value) {
            return of(name, " == ", given(value));
        }

        /** {@return the predicate that it is missing, or has another value} */
        public Where isNot(Object value) {
            return of(name, " != ", given(value));
        }

        /** {@return the predicate that it is less than the value} */
        public Where isBelow(Object value) {
            return of(name, " < ", given(value));
        }

        /** {@return the predicate that it is less than the value, or equal} */
        public Where isAtMost(Object value) {
            return of(name, " <= ", given(value));
        }

        /** {@return the predicate that it is greater than the value} */
        public Where isAbove(Object value) {
            return of(name, " > ", given(value));
        }

        /** {@return the predicate that it is greater than the value, or equal} */
        public Where isAtLeast(Object value) {
            return of(name, " >= ", given(value));
        }

        /** {@return the predicate that it is one of the values} */
        public Where isIn(List<?> values) {
            return of("contains(", given(values), ", ", name, ")");
        }

        /** {@return the predicate that it is a list with this element, or a map with this key} */
        public Where contains(Object element) {
            return of("contains(", name, ", ", given(element), ")");
        }

        private static PredicateText.Given given(Object value) {
            return new PredicateText.Given(Fields.value(value, 0, 0));
        }

        private static Where of(Object... parts) {
            return new Where(new PredicateText(List.of(parts), false), false);
        }
    }
}
