package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Lists the records of a term, and rewrites them one level at a time. */
public final class Subterms implements TermPartVisitor {
    private final UnaryOperator<CalculusTerm> change;
    private boolean changed;

    private Subterms(UnaryOperator<CalculusTerm> change) {
        this.change = change;
    }

    /** A term and all that is inside it, each before its own subterms. */
    public static List<CalculusTerm> of(CalculusTerm term) {
        List<CalculusTerm> all = new ArrayList<>();
        collect(term, all);
        return all;
    }

    /**
     * The term with each of its direct subterms changed, which must keep its sort. Binders stay as they are. If no
     * subterm changes, it is the same object: states then share their memory, and what is known of their forms.
     */
    public static CalculusTerm map(CalculusTerm term, UnaryOperator<CalculusTerm> change) {
        Subterms visitor = new Subterms(change);
        CalculusTerm rebuilt = term.rebuild(visitor);
        return visitor.changed ? rebuilt : term;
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
    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // The change keeps sorts, and equals would cost a whole walk.
    public <T extends CalculusTerm> T term(T term) {
        T result = (T) change.apply(term);
        changed |= result != term;
        return result;
    }
}
