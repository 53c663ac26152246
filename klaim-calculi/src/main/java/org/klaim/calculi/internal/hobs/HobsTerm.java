package org.klaim.calculi.internal.hobs;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A process of HOBS. */
sealed interface HobsTerm extends CalculusTerm {
    @Override
    HobsTerm rebuild(TermPartVisitor parts);

    /** {@code 0}. It is no empty composition, since under a prefix or a feed {@code P | 0} differs from {@code P}. */
    record Nil() implements HobsTerm {
        @Override
        public HobsTerm rebuild(TermPartVisitor parts) {
            return this;
        }
    }

    /** {@code X}. */
    record ProcessVariable(Name name) implements HobsTerm, CalculusTerm.Variable {
        @Override
        public HobsTerm rebuild(TermPartVisitor parts) {
            return new ProcessVariable(parts.name(name));
        }
    }

    /** {@code X?. P}. */
    record Input(Name variable, HobsTerm body) implements HobsTerm {
        @Override
        public HobsTerm rebuild(TermPartVisitor parts) {
            return new Input(parts.bind(variable), parts.term(body));
        }
    }

    /** {@code N!. Q}. */
    record Output(HobsTerm message, HobsTerm next) implements HobsTerm {
        @Override
        public HobsTerm rebuild(TermPartVisitor parts) {
            return new Output(parts.term(message), parts.term(next));
        }
    }

    /** {@code X?. P + N!. Q}. */
    record Choice(Input input, Output output) implements HobsTerm {
        @Override
        public HobsTerm rebuild(TermPartVisitor parts) {
            return new Choice(parts.term(input), parts.term(output));
        }
    }

    /** {@code P | Q}, with two members or more. */
    record Compose(List<HobsTerm> members) implements HobsTerm {
        Compose map(UnaryOperator<HobsTerm> change) {
            return new Compose(members.stream().map(change).toList());
        }

        @Override
        public HobsTerm rebuild(TermPartVisitor parts) {
            return new Compose(parts.multiset(members));
        }
    }

    /** {@code P ^ Q}: the outside hears the left, which hears only the right. */
    record Link(HobsTerm left, HobsTerm right) implements HobsTerm {
        @Override
        public HobsTerm rebuild(TermPartVisitor parts) {
            return new Link(parts.term(left), parts.term(right));
        }
    }

    /** {@code P << N}: a process with a message that it is yet to hear. */
    record Feed(HobsTerm process, HobsTerm message) implements HobsTerm {
        /** {@code rec X. P}, which is {@code W << W} for {@code W = Y?. ((X?. P) << (Y << Y))}. */
        static Feed recursion(Input body) {
            ProcessVariable self = new ProcessVariable(Name.fresh("Y"));
            Input unfold = new Input(self.name(), new Feed(body, new Feed(self, self)));
            return new Feed(unfold, unfold);
        }

        /** The {@code X?. P} of a feed that is {@code rec X. P}; null for any other. */
        @Nullable
        Input recursionBody() {
            return process instanceof Input(Name self, Feed(Input body, Feed(ProcessVariable a, ProcessVariable b)))
                            && a.name().equals(self)
                            && b.name().equals(self)
                            && process.equals(message)
                            && !FreeNames.of(body).contains(self)
                    ? body
                    : null;
        }

        /** The process at the far left. */
        HobsTerm head() {
            HobsTerm head = process;
            while (head instanceof Feed feed) {
                head = feed.process;
            }
            return head;
        }

        @Override
        public HobsTerm rebuild(TermPartVisitor parts) {
            return new Feed(parts.term(process), parts.term(message));
        }
    }
}
