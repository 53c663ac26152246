package org.klaim.calculi.internal.hocore;

import java.util.ArrayList;
import java.util.List;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A process of HOcore. */
sealed interface HocoreTerm extends CalculusTerm {
    @Override
    HocoreTerm rebuild(TermPartVisitor parts);

    /** The parallel components of a normal term. */
    default List<HocoreTerm> components() {
        return this instanceof Parallel parallel ? parallel.members() : List.of(this);
    }

    /** A normal term without one of its components. */
    default HocoreTerm without(int index) {
        List<HocoreTerm> rest = new ArrayList<>(components());
        rest.remove(index);
        return new Parallel(rest);
    }

    default HocoreTerm beside(HocoreTerm other) {
        return new Parallel(List.of(this, other));
    }

    /** {@code P | Q}, and {@code 0} if it has no members. */
    record Parallel(List<HocoreTerm> members) implements HocoreTerm {
        static final Parallel NIL = new Parallel(List.of());

        /** The composition of normal terms, as a normal term. */
        static HocoreTerm flat(List<HocoreTerm> terms) {
            List<HocoreTerm> all = new ArrayList<>();
            terms.forEach(term -> all.addAll(term.components()));
            return all.size() == 1 ? all.getFirst() : new Parallel(all);
        }

        boolean isFlat() {
            return members.size() != 1 && members.stream().noneMatch(Parallel.class::isInstance);
        }

        @Override
        public HocoreTerm rebuild(TermPartVisitor parts) {
            return new Parallel(parts.multiset(members));
        }
    }

    /** {@code X}. */
    record ProcessVariable(Name name) implements HocoreTerm, CalculusTerm.Variable {
        @Override
        public HocoreTerm rebuild(TermPartVisitor parts) {
            return new ProcessVariable(parts.name(name));
        }
    }

    /** {@code a<P>}. */
    record Output(Name channel, HocoreTerm content) implements HocoreTerm {
        @Override
        public HocoreTerm rebuild(TermPartVisitor parts) {
            return new Output(parts.name(channel), parts.term(content));
        }
    }

    /** {@code a(X). P}. */
    record Input(Name channel, Name variable, HocoreTerm body) implements HocoreTerm {
        HocoreTerm receive(HocoreTerm content) {
            return new Substitution().with(variable, content).apply(body);
        }

        @Override
        public HocoreTerm rebuild(TermPartVisitor parts) {
            return new Input(parts.name(channel), parts.bind(variable), parts.term(body));
        }
    }
}
