package org.klaim.calculi.internal.term;

import java.util.List;

/** A visitor that only looks, and so gives every component back as it is, without copying lists. */
interface TermInspection extends TermPartVisitor {
    @Override
    default Name name(Name name) {
        return name;
    }

    @Override
    default Name bind(Name name) {
        return name;
    }

    @Override
    default List<Name> bindAll(List<Name> names) {
        names.forEach(this::bind);
        return names;
    }

    @Override
    default <T extends CalculusTerm> List<T> terms(List<T> terms) {
        for (int i = 0; i < terms.size(); i++) {
            term(terms.get(i));
        }
        return terms;
    }
}
