package org.klaim.calculi.internal.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.term.CalculusTerm;

/**
 * The syntax of one calculus: how its terms are read and printed, and which of them are structurally congruent.
 *
 * @param <T> its terms, including whatever a {@code def} may stand for
 */
public interface Grammar<T extends CalculusTerm> {
    /** What messages call the calculus, such as "the pi-calculus". */
    String name();

    Class<T> termType();

    /** Reads a whole term, as it stands in a claim. */
    T read(TermReader in);

    /** A term as {@link #read} takes it. Its names need no care: each can be printed as its text. */
    String print(T term, TermPrinter out);

    /**
     * A congruent term, such that congruent terms differ only in what {@code CanonicalForms} ignores: bound names, and
     * the order of multisets and of restrictions.
     */
    T normalize(T term);

    /** The lines that must come before a term to make a file of it, each with its line end. */
    default String header(T term) {
        return "";
    }

    /** Reads a declaration of the calculus's own, after its keyword. They are all read before any claim or def. */
    default void readDeclaration(String keyword, TermReader in) {
        throw in.error("'" + keyword + "' cannot be declared here");
    }

    /** Reads the body of a {@code def} that nothing uses, only to find its errors. */
    default void readUnusedDefinition(TermReader in) {
        read(in);
    }

    /** Reads the argument for a parameter of a {@code def}: a {@code Name} or a {@link CalculusTerm}. */
    default Object readArgument(String parameter, TermReader in) {
        return Character.isUpperCase(parameter.charAt(0)) ? read(in) : in.name();
    }

    /** Why a {@code def} cannot have this parameter; null if it can. */
    default @Nullable String refusesParameter(String parameter) {
        return null;
    }

    /** Whether a {@code def} may mention a process variable that is bound where it is used, as it may a name. */
    default boolean allowsOpenDefinitions() {
        return false;
    }

    /** The encodings that a file of this calculus may call. */
    default List<Encoding> encodings() {
        return List.of();
    }

    /** Whether terms of the other calculus can be composed and compared with these, under these rules. */
    default boolean sharesTermsWith(Grammar<?> other) {
        return equals(other);
    }

    /**
     * A translation that is written like a call.
     *
     * @param translate reads what stands between the brackets, and gives a term of the target
     */
    record Encoding(String name, Grammar<?> target, Rule<? extends CalculusTerm> translate) {}

    /** A rule of a grammar. */
    @FunctionalInterface
    interface Rule<R> {
        R read(TermReader in);
    }
}
