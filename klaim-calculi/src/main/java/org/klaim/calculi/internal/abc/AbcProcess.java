package org.klaim.calculi.internal.abc;

import java.util.List;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A process inside a component of AbC. */
sealed interface AbcProcess extends AbcTerm {
    /** {@code P | Q}, and {@code 0} if it has no members. */
    record Parallel(List<AbcProcess> members) implements AbcProcess {
        static final Parallel NIL = new Parallel(List.of());

        @Override
        public AbcProcess rebuild(TermPartVisitor parts) {
            return new Parallel(parts.multiset(members));
        }
    }

    /** {@code P + Q}. */
    record Choice(List<AbcProcess> options) implements AbcProcess {
        @Override
        public AbcProcess rebuild(TermPartVisitor parts) {
            return new Choice(parts.multiset(options));
        }
    }

    /** {@code when g P}, the paper's awareness. */
    record When(AbcPredicate guard, AbcProcess body) implements AbcProcess {
        @Override
        public AbcProcess rebuild(TermPartVisitor parts) {
            return new When(parts.term(guard), parts.term(body));
        }
    }

    /** A send or a receive, with the updates that belong to it and the process that follows. */
    sealed interface Prefix extends AbcProcess {
        AbcPredicate guard();

        List<Update> updates();

        AbcProcess next();

        Prefix withNext(AbcProcess other);
    }

    /** {@code send(e, ...)@g [a := e]. P}. */
    record Send(List<AbcExpression> values, AbcPredicate guard, List<Update> updates, AbcProcess next)
            implements Prefix {
        @Override
        public Prefix withNext(AbcProcess other) {
            return new Send(values, guard, updates, other);
        }

        @Override
        public AbcProcess rebuild(TermPartVisitor parts) {
            return new Send(parts.terms(values), parts.term(guard), parts.terms(updates), parts.term(next));
        }
    }

    /** {@code recv(x, ...)@g [a := e]. P}. */
    record Receive(List<Name> variables, AbcPredicate guard, List<Update> updates, AbcProcess next) implements Prefix {
        @Override
        public Prefix withNext(AbcProcess other) {
            return new Receive(variables, guard, updates, other);
        }

        @Override
        public AbcProcess rebuild(TermPartVisitor parts) {
            return new Receive(
                    variables.stream().map(parts::bind).toList(),
                    parts.term(guard),
                    parts.terms(updates),
                    parts.term(next));
        }
    }

    /** A call of a recursive def. */
    record RecursiveCall(String name, List<AbcExpression> arguments) implements AbcProcess {
        @Override
        public AbcProcess rebuild(TermPartVisitor parts) {
            return new RecursiveCall(parts.data(name), parts.terms(arguments));
        }
    }

    /** {@code a := e}. */
    record Update(String attribute, AbcExpression value) implements CalculusTerm {
        @Override
        public Update rebuild(TermPartVisitor parts) {
            return new Update(parts.data(attribute), parts.term(value));
        }
    }
}
