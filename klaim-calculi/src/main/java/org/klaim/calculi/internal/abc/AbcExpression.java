package org.klaim.calculi.internal.abc;

import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** An expression of AbC. Its value is a {@code Long} or a {@code String}, or is undefined. */
sealed interface AbcExpression extends AbcTerm {
    /** {@code 3} or {@code "text"}. */
    record Literal(Object value) implements AbcExpression {
        @Override
        public AbcExpression rebuild(TermPartVisitor parts) {
            return new Literal(parts.data(value));
        }
    }

    /** A variable of a {@code recv}, or a parameter. */
    record ValueVariable(Name name) implements AbcExpression, CalculusTerm.Variable {
        @Override
        public AbcExpression rebuild(TermPartVisitor parts) {
            return new ValueVariable(parts.name(name));
        }
    }

    /** Whose attribute a name means. In the guard of a {@code recv}, bare names are the sender's. */
    enum Owner {
        SELF,
        SENDER,
        RECEIVER
    }

    /** An attribute. Its name counts as a free name, so that no variable is printed with the same spelling. */
    record Attribute(Owner owner, Name name) implements AbcExpression {
        @Override
        public AbcExpression rebuild(TermPartVisitor parts) {
            return new Attribute(parts.data(owner), parts.name(name));
        }
    }

    /** {@code msg[i]}, in the guard of a restriction. */
    record MessageField(long index) implements AbcExpression {
        @Override
        public AbcExpression rebuild(TermPartVisitor parts) {
            return new MessageField(parts.data(index));
        }
    }

    /** {@code a + b} or {@code a - b}. */
    record Arithmetic(AbcExpression left, boolean subtracts, AbcExpression right) implements AbcExpression {
        @Override
        public AbcExpression rebuild(TermPartVisitor parts) {
            return new Arithmetic(parts.term(left), parts.data(subtracts), parts.term(right));
        }
    }
}
