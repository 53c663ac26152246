package org.klaim.calculi.internal.abc;

import java.util.List;
import java.util.stream.Collectors;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A process of the broadcast pi-calculus. */
sealed interface BroadcastPiTerm extends CalculusTerm {
    /** The parallel parts of a normal term. */
    default List<BroadcastPiTerm> parts() {
        return this instanceof Parallel parallel ? parallel.members() : List.of(this);
    }

    /** The prefixes that one part of a normal term offers. */
    default List<BroadcastPiTerm> offers() {
        return this instanceof Choice choice ? choice.options() : List.of(this);
    }

    /** {@code P | Q}, and {@code 0} if it has no members. */
    record Parallel(List<BroadcastPiTerm> members) implements BroadcastPiTerm {
        static final Parallel NIL = new Parallel(List.of());

        @Override
        public BroadcastPiTerm rebuild(TermPartVisitor parts) {
            return new Parallel(parts.multiset(members));
        }
    }

    /** {@code P + Q}. */
    record Choice(List<BroadcastPiTerm> options) implements BroadcastPiTerm {
        @Override
        public BroadcastPiTerm rebuild(TermPartVisitor parts) {
            return new Choice(parts.multiset(options));
        }
    }

    /** {@code a<b, ...>}, as it is sent. */
    record Message(Name channel, List<Name> names) {
        @Override
        public String toString() {
            return names.stream().map(Name::text).collect(Collectors.joining(", ", channel + "<", ">"));
        }
    }

    /** {@code a<b, ...>. P}. */
    record Output(Message message, BroadcastPiTerm next) implements BroadcastPiTerm {
        @Override
        public BroadcastPiTerm rebuild(TermPartVisitor parts) {
            return new Output(new Message(parts.name(message.channel), parts.names(message.names)), parts.term(next));
        }
    }

    /** {@code a(x, ...). P}. */
    record Input(Name channel, List<Name> variables, BroadcastPiTerm next) implements BroadcastPiTerm {
        @Override
        public BroadcastPiTerm rebuild(TermPartVisitor parts) {
            return new Input(
                    parts.name(channel), variables.stream().map(parts::bind).toList(), parts.term(next));
        }
    }

    /** {@code tau. P}. */
    record Tau(BroadcastPiTerm next) implements BroadcastPiTerm {
        @Override
        public BroadcastPiTerm rebuild(TermPartVisitor parts) {
            return new Tau(parts.term(next));
        }
    }

    /** A call of a recursive def. */
    record RecursiveCall(String name, List<Name> arguments) implements BroadcastPiTerm {
        @Override
        public BroadcastPiTerm rebuild(TermPartVisitor parts) {
            return new RecursiveCall(parts.data(name), parts.names(arguments));
        }
    }
}
