package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds the free names and variables of terms. */
public final class FreeNames implements TermParts {
    private final Set<Name> free = new LinkedHashSet<>();
    private final List<Name> bound = new ArrayList<>();

    private FreeNames() {}

    /** A new set, in the order of first occurrence. */
    public static Set<Name> of(CalculusTerm... terms) {
        return of(List.of(terms));
    }

    /** A new set, in the order of first occurrence. */
    public static Set<Name> of(List<? extends CalculusTerm> terms) {
        FreeNames finder = new FreeNames();
        terms.forEach(finder::term);
        return finder.free;
    }

    @Override
    public Name name(Name name) {
        if (!bound.contains(name)) {
            free.add(name);
        }
        return name;
    }

    @Override
    public Name bind(Name name) {
        bound.add(name);
        return name;
    }

    @Override
    public <T extends CalculusTerm> T term(T term) {
        int outer = bound.size();
        term.rebuild(this);
        while (bound.size() > outer) {
            bound.removeLast();
        }
        return term;
    }
}
