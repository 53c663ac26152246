package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.List;

/**
 * A visitor of the components of one record, each of which it may replace.
 *
 * <p>A binder's scope is all that the same record passes after it. A component that is not passed at all, such as an
 * annotation, is ignored by congruence.
 */
public interface TermPartVisitor {
    /** An occurrence of a name. */
    Name name(Name name);

    /** A binder. */
    Name bind(Name name);

    /** Binders whose order does not matter, as in a restriction. */
    default List<Name> bindAll(List<Name> names) {
        return names.isEmpty() ? names : names.stream().map(this::bind).toList();
    }

    /** A subterm. Declare the component by its sort, since a variable may come back as any term of that sort. */
    <T extends CalculusTerm> T term(T term);

    /** A value without names, which is compared by {@code equals}. */
    default <V> V data(V value) {
        return value;
    }

    /** Occurrences of names, in order. */
    default List<Name> names(List<Name> names) {
        List<Name> result = new ArrayList<>(data(names.size()));
        for (Name name : names) {
            result.add(name(name));
        }
        return result;
    }

    /** Subterms in order. */
    default <T extends CalculusTerm> List<T> terms(List<T> terms) {
        List<T> result = new ArrayList<>(data(terms.size()));
        for (T term : terms) {
            result.add(term(term));
        }
        return result;
    }

    /** Subterms whose order does not matter, as in a parallel composition. */
    default <T extends CalculusTerm> List<T> multiset(List<T> terms) {
        return terms(terms);
    }
}
