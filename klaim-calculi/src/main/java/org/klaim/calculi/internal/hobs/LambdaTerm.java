package org.klaim.calculi.internal.hobs;

import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A term of the lambda calculus. */
sealed interface LambdaTerm extends CalculusTerm {
    @Override
    LambdaTerm rebuild(TermPartVisitor parts);

    /** The lazy step (Figure 3), which evaluates no argument and no body; null if there is none. */
    default @Nullable LambdaTerm step() {
        if (!(this instanceof Application(LambdaTerm function, LambdaTerm argument))) {
            return null;
        } else if (function instanceof Abstraction(Name variable, LambdaTerm body)) {
            return new Substitution().with(variable, argument).apply(body);
        }
        LambdaTerm stepped = function.step();
        return stepped == null ? null : new Application(stepped, argument);
    }

    /** {@code x}. */
    record Occurrence(Name name) implements LambdaTerm, CalculusTerm.Variable {
        @Override
        public LambdaTerm rebuild(TermPartVisitor parts) {
            return new Occurrence(parts.name(name));
        }
    }

    /** {@code \x. e}. */
    record Abstraction(Name variable, LambdaTerm body) implements LambdaTerm {
        @Override
        public LambdaTerm rebuild(TermPartVisitor parts) {
            return new Abstraction(parts.bind(variable), parts.term(body));
        }
    }

    /** {@code e f}. */
    record Application(LambdaTerm function, LambdaTerm argument) implements LambdaTerm {
        @Override
        public LambdaTerm rebuild(TermPartVisitor parts) {
            return new Application(parts.term(function), parts.term(argument));
        }
    }
}
