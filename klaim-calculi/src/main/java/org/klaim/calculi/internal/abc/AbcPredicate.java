package org.klaim.calculi.internal.abc;

import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A predicate of AbC. */
sealed interface AbcPredicate extends AbcTerm {
    /** {@code tt} or {@code ff}. */
    record Truth(boolean value) implements AbcPredicate {
        static final Truth TRUE = new Truth(true);
        static final Truth FALSE = new Truth(false);

        @Override
        public AbcPredicate rebuild(TermPartVisitor parts) {
            return new Truth(parts.data(value));
        }
    }

    /** {@code not p}. */
    record Not(AbcPredicate operand) implements AbcPredicate {
        /** The negation, worked out if the operand is constant. */
        static AbcPredicate of(AbcPredicate operand) {
            return operand instanceof Truth(boolean value) ? new Truth(!value) : new Not(operand);
        }

        @Override
        public AbcPredicate rebuild(TermPartVisitor parts) {
            return new Not(parts.term(operand));
        }
    }

    /** {@code p and q} or {@code p or q}. */
    record Connective(AbcPredicate left, boolean isAnd, AbcPredicate right) implements AbcPredicate {
        /** The conjunction or disjunction, worked out as far as an operand is constant. */
        static AbcPredicate of(AbcPredicate left, boolean isAnd, AbcPredicate right) {
            if (left instanceof Truth(boolean value)) {
                return value == isAnd ? right : left;
            } else if (right instanceof Truth(boolean value)) {
                return value == isAnd ? left : right;
            }
            return new Connective(left, isAnd, right);
        }

        static AbcPredicate and(AbcPredicate left, AbcPredicate right) {
            return of(left, true, right);
        }

        static AbcPredicate or(AbcPredicate left, AbcPredicate right) {
            return of(left, false, right);
        }

        @Override
        public AbcPredicate rebuild(TermPartVisitor parts) {
            return new Connective(parts.term(left), parts.data(isAnd), parts.term(right));
        }
    }

    /** {@code a == b}, {@code a < b} and the like. */
    record Comparison(AbcExpression left, Relation relation, AbcExpression right) implements AbcPredicate {
        @Override
        public AbcPredicate rebuild(TermPartVisitor parts) {
            return new Comparison(parts.term(left), parts.data(relation), parts.term(right));
        }
    }

    /** The comparisons, with the longer symbols first. */
    enum Relation {
        EQUAL("=="),
        UNEQUAL("!="),
        AT_MOST("<="),
        AT_LEAST(">="),
        LESS("<"),
        GREATER(">");

        final String symbol;

        Relation(String symbol) {
            this.symbol = symbol;
        }

        boolean isOrder() {
            return this != EQUAL && this != UNEQUAL;
        }

        /** Nothing equals the undefined, which is null, and only integers are in order. */
        boolean holds(@Nullable Object left, @Nullable Object right) {
            if (!isOrder()) {
                return (left != null && left.equals(right)) == (this == EQUAL);
            }
            return left instanceof Long a
                    && right instanceof Long b
                    && (a.equals(b)
                            ? this == AT_MOST || this == AT_LEAST
                            : (a < b) == (this == AT_MOST || this == LESS));
        }
    }
}
