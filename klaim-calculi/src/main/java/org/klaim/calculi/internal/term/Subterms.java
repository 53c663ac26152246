package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Lists the records of a term, and rewrites them one level at a time. */
public final class Subterms implements TermParts {
    private final UnaryOperator<CalculusTerm> change;

    private Subterms(UnaryOperator<CalculusTerm> change) {
        this.change = change;
    }

    /** A term and all that is inside it, each before its own subterms. */
    public static List<CalculusTerm> of(CalculusTerm term) {
        List<CalculusTerm> all = new ArrayList<>();
        collect(term, all);
        return all;
    }

    /** The term with each of its direct subterms changed, which must keep its sort. Binders stay as they are. */
    public static CalculusTerm map(CalculusTerm term, UnaryOperator<CalculusTerm> change) {
        return term.rebuild(new Subterms(change));
    }

    private static CalculusTerm collect(CalculusTerm term, List<CalculusTerm> all) {
        all.add(term);
        map(term, child -> collect(child, all));
        return term;
    }

    @Override
    public Name name(Name name) {
        return name;
    }

    @Override
    public Name bind(Name name) {
        return name;
    }

    @Override
    @SuppressWarnings("unchecked") // The change keeps sorts.
    public <T extends CalculusTerm> T term(T term) {
        return (T) change.apply(term);
    }
}
