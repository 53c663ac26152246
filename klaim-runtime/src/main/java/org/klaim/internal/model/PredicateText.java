package org.klaim.internal.model;

import java.util.List;
import java.util.function.IntFunction;

/**
 * A predicate that Java code has built, as text in the language with its values kept apart.
 *
 * @param parts strings of source, {@link Named} attributes and {@link Given} values
 * @param isWritten whether a user wrote some of the source, which may then name anything in the net
 */
public record PredicateText(List<Object> parts, boolean isWritten) {
    public static final PredicateText TRUE = new PredicateText(List.of("true"), false);

    /** An attribute of whichever node the predicate is about. */
    public record Named(String name) {}

    /** A value to compare with. */
    public record Given(Object value) {}

    public static PredicateText written(String expression) {
        return new PredicateText(List.of(expression), true);
    }

    public List<Object> values() {
        return parts.stream()
                .filter(Given.class::isInstance)
                .map(part -> ((Given) part).value())
                .toList();
    }

    /**
     * Its source.
     *
     * @param owner {@code this} or {@code their}
     * @param value the text for each of the {@link #values}, by position
     */
    public String source(String owner, IntFunction<String> value) {
        StringBuilder text = new StringBuilder();
        int values = 0;
        for (Object part : parts) {
            switch (part) {
                case Named(String name) -> text.append(owner).append('.').append(name);
                case Given given -> text.append(value.apply(values++));
                default -> text.append(part);
            }
        }
        return text.toString();
    }
}
