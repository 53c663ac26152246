package org.klaim.calculi.internal.term;

/**
 * A term of some process calculus, or a piece of one, as an immutable record.
 *
 * <p>One method says what a record is made of. Free names, substitution, printable names and canonical forms all follow
 * from it:
 *
 * {@snippet :
 * record Input(Name channel, Name variable, Process next) implements Process {
 *     public Process rebuild(TermPartVisitor parts) {
 *         return new Input(parts.name(channel), parts.bind(variable), parts.term(next));
 *     }
 * }
 * }
 */
public interface CalculusTerm {
    /** Passes each component through {@code parts}, in a fixed order, and builds a term from what comes back. */
    CalculusTerm rebuild(TermPartVisitor parts);

    /** A term that is just a variable, so that a {@link Substitution} can put a whole term in its place. */
    interface Variable extends CalculusTerm {
        Name name();
    }
}
