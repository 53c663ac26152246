package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Finds the free names and variables of terms. */
public final class FreeNames implements TermInspection {
    private final Consumer<Name> visit;
    private final List<Name> bound = new ArrayList<>();

    private FreeNames(Consumer<Name> visit) {
        this.visit = visit;
    }

    /** A new set, in the order of first occurrence. */
    public static Set<Name> of(CalculusTerm... terms) {
        return of(List.of(terms));
    }

    /** A new set, in the order of first occurrence. */
    public static Set<Name> of(List<? extends CalculusTerm> terms) {
        Set<Name> free = new LinkedHashSet<>();
        terms.forEach(new FreeNames(free::add)::term);
        return free;
    }

    /** Visits each free occurrence of a name. */
    public static void forEach(CalculusTerm term, Consumer<Name> visit) {
        new FreeNames(visit).term(term);
    }

    @Override
    public Name name(Name name) {
        if (!bound.contains(name)) {
            visit.accept(name);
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
