package org.klaim.calculi.internal.syntax;

import org.klaim.calculi.internal.term.CalculusTerm;

/** A term as it was written, with the grammar that it belongs to: the file's, or the target of an encoding. */
public record ParsedTerm<T extends CalculusTerm>(Grammar<T> grammar, T term) {
    static <T extends CalculusTerm> ParsedTerm<T> of(Grammar<T> grammar, CalculusTerm term) {
        return new ParsedTerm<>(grammar, grammar.termType().cast(term));
    }
}
