package org.klaim.calculi.internal.semantics;

import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.syntax.Grammar;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.CalculusTerm;

/**
 * One process calculus: its grammar, its reduction rules, its barbs and the claims of its own.
 *
 * <p>An instance serves one file on one thread, so it may keep that file's declarations. Unless a method says otherwise,
 * the term that it gets is {@linkplain #normalize normal}. Any method may throw a {@code TermLimitException}.
 *
 * @param <T> its terms
 */
public interface Calculus<T extends CalculusTerm> extends Grammar<T> {
    /** Adds every reduction of a term, in an order that depends only on the term. The targets need not be normal. */
    void reduce(T term, Reductions<T> out);

    /** The barbs that a term shows now, as a claim would write them. */
    Set<String> barbs(T term);

    /** The barbs that {@code ~b} and {@code ~~b} compare, beside the labels of steps. */
    default Set<String> comparedBarbs(T term) {
        return barbs(term);
    }

    /** Reads what follows {@code has}, {@code may} or {@code must}, as a test of a term. */
    default Predicate<T> readBarb(TermReader in) {
        String barb = in.name().text();
        return term -> barbs(term).contains(barb);
    }

    /**
     * Reads the rest of a claim of the calculus's own, such as {@code ~~ B} or {@code typed}. It is asked before the
     * common claims are tried.
     *
     * @param subject the claim's first term, as written
     * @return null, with nothing read, if no such claim comes next
     */
    default @Nullable ClaimCheck readClaim(T subject, TermReader in) {
        return null;
    }

    /** Whether a common claim, given by its word or operator, means nothing in this calculus. */
    default boolean lacksClaim(String operator) {
        return operator.equals("safe");
    }

    /** What is wrong, if a term is in error. It decides {@code safe}. */
    default Optional<String> error(T term) {
        return Optional.empty();
    }

    /** A normal term without what can never act, for {@code may} and {@code must}. */
    default T withoutGarbage(T term) {
        return term;
    }

    /** A normal term that is weakly equivalent and has fewer states, for {@code ~~b}. */
    default T weaklySimplified(T term) {
        return withoutGarbage(term);
    }

    /**
     * A closed term, as written, as the text of a {@code .klaim} net.
     *
     * @throws IllegalArgumentException with the reason, if it has none
     */
    default String toKlaim(T term) {
        throw new IllegalArgumentException("a term of " + name() + " has no translation to a .klaim net");
    }
}
