package org.klaim.calculi.internal.abc;

import java.util.List;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A system of AbC: components in parallel, perhaps under restrictions. */
sealed interface AbcSystem extends AbcTerm {
    /** {@code C | D}, and {@code 0} if it has no members. */
    record Composition(List<AbcSystem> members) implements AbcSystem {
        @Override
        public AbcSystem rebuild(TermPartVisitor parts) {
            return new Composition(parts.multiset(members));
        }
    }

    /** <code>{a = 1, private b = 2}[P]</code>. */
    record Component(AttributeEnvironment attributes, AbcProcess process) implements AbcSystem {
        @Override
        public AbcSystem rebuild(TermPartVisitor parts) {
            return new Component(parts.data(attributes), parts.term(process));
        }
    }

    /** {@code inward f [C]} or {@code outward f [C]}, which adds {@code f} to the messages that cross it that way. */
    record Restriction(boolean inward, AbcPredicate guard, AbcSystem body) implements AbcSystem {
        Restriction around(AbcSystem other) {
            return new Restriction(inward, guard, other);
        }

        @Override
        public AbcSystem rebuild(TermPartVisitor parts) {
            return new Restriction(parts.data(inward), parts.term(guard), parts.term(body));
        }
    }
}
