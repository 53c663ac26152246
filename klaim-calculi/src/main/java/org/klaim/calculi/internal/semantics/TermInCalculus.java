package org.klaim.calculi.internal.semantics;

import org.klaim.calculi.internal.syntax.ParsedTerm;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.CalculusTerm;

/** A term together with its calculus, which is all that is needed to print it or to run it. */
public record TermInCalculus<T extends CalculusTerm>(Calculus<T> calculus, T term) {
    /** Every grammar that a file can reach is that of a calculus. */
    public static <T extends CalculusTerm> TermInCalculus<T> of(ParsedTerm<T> parsed) {
        return new TermInCalculus<>((Calculus<T>) parsed.grammar(), parsed.term());
    }

    public String print(TermPrinter printer) {
        return printer.print(calculus, term);
    }
}
