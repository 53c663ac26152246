package org.klaim.internal.model;

import java.util.List;
import java.util.stream.Collectors;

/** Writes the actions on attributes in the syntax of the language. */
final class ActionText {
    private ActionText() {}

    /** An action between its {@code when} and its {@code set}. */
    static String of(Action.Guarded action, String core) {
        return (action.when().isTrue() ? "" : "when " + action.when() + " ") + core + updates(action);
    }

    static String clause(String word, AttributeExpr predicate) {
        return predicate.isTrue() ? "" : " " + word + " " + predicate;
    }

    static String updates(Action.Guarded action) {
        return action.updates().isEmpty() ? "" : joined(action.updates(), ", ", " set ", "");
    }

    static String joined(List<?> parts, String between, String open, String close) {
        return parts.stream().map(Object::toString).collect(Collectors.joining(between, open, close));
    }
}
