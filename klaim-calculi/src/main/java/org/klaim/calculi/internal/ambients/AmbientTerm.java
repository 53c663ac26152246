package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientHeader.Mobility;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A process of Mobile Ambients, of M3, or of M3 with dynamic rights. */
sealed interface AmbientTerm extends CalculusTerm {
    AmbientTerm NIL = new Parallel(List.of());

    /** {@code P | Q}. With no parts it is {@code 0}. */
    record Parallel(List<AmbientTerm> parts) implements AmbientTerm {
        static AmbientTerm of(AmbientTerm... parts) {
            return of(List.of(parts));
        }

        static AmbientTerm of(List<AmbientTerm> parts) {
            List<AmbientTerm> flat = flat(parts);
            return flat.size() == 1 ? flat.getFirst() : new Parallel(flat);
        }

        static List<AmbientTerm> flat(List<AmbientTerm> parts) {
            List<AmbientTerm> flat = new ArrayList<>();
            for (AmbientTerm part : parts) {
                flat.addAll(part instanceof Parallel parallel ? parallel.parts() : List.of(part));
            }
            return flat;
        }

        @Override
        public AmbientTerm rebuild(TermPartVisitor visitor) {
            return of(visitor.multiset(parts));
        }
    }

    /** {@code new n: g. P}. Congruence ignores the group. */
    record New(Name name, @Nullable Name group, AmbientTerm body) implements AmbientTerm {
        @Override
        public AmbientTerm rebuild(TermPartVisitor parts) {
            return new New(parts.bind(name), group, parts.term(body));
        }
    }

    /** {@code new {g: G}. P}, which only typing tells from {@code P}. */
    record NewGroups(Map<Name, GroupType> groups, AmbientTerm body) implements AmbientTerm {
        @Override
        public AmbientTerm rebuild(TermPartVisitor parts) {
            return new NewGroups(groups, parts.term(body));
        }
    }

    /** {@code n[P]}. Its name is any message, since an untyped input may put a capability there. */
    record Ambient(AmbientMessage name, AmbientHeader header, List<AmbientTerm> content) implements AmbientTerm {
        static Ambient of(Name name, AmbientTerm... content) {
            return new Ambient(new Word(name), Mobility.MAY_MOVE, Parallel.flat(List.of(content)));
        }

        Ambient holding(List<AmbientTerm> other) {
            return new Ambient(name, header, other);
        }

        Ambient with(AmbientHeader other) {
            return new Ambient(name, other, content);
        }

        Ambient plus(AmbientTerm part) {
            return holding(Stream.concat(content.stream(), Stream.of(part)).toList());
        }

        @Override
        public AmbientTerm rebuild(TermPartVisitor parts) {
            return new Ambient(parts.term(name), parts.data(header), parts.multiset(content));
        }
    }

    /** {@code pre. P} or {@code !pre. P}. */
    record Guarded(AmbientPrefix prefix, AmbientTerm next, boolean replicated) implements AmbientTerm {
        static Guarded of(AmbientPrefix prefix, AmbientTerm next) {
            return new Guarded(prefix, next, false);
        }

        static Guarded of(Verb verb, Name target, AmbientTerm next) {
            return of(Exercise.of(verb, target), next);
        }

        Guarded before(AmbientTerm other) {
            return new Guarded(prefix, other, replicated);
        }

        @Override
        public AmbientTerm rebuild(TermPartVisitor parts) {
            return new Guarded(prefix.rebuild(parts), parts.term(next), parts.data(replicated));
        }
    }

    /** A process that a context brings, or its hole. It takes no step, and keeps the messages that it received. */
    record Placeholder(String text, List<AmbientMessage> arguments) implements AmbientTerm {
        static Placeholder of(String text, AmbientMessage... arguments) {
            return new Placeholder(text, List.of(arguments));
        }

        @Override
        public AmbientTerm rebuild(TermPartVisitor parts) {
            return new Placeholder(parts.data(text), parts.terms(arguments));
        }
    }

    /** The normal form: ambients and prefixes under all restrictions. What follows a prefix is normal by itself. */
    record Normal(ScopedParts<AmbientTerm> scope) implements AmbientTerm {
        List<Name> names() {
            return scope.names();
        }

        List<AmbientTerm> parts() {
            return scope.parts();
        }

        /** The same term as it would be written. */
        AmbientTerm plain() {
            AmbientTerm plain = Parallel.of(parts());
            for (Name name : names().reversed()) {
                plain = new New(name, null, plain);
            }
            return plain;
        }

        @Override
        public AmbientTerm rebuild(TermPartVisitor parts) {
            return new Normal(scope.rebuild(parts));
        }
    }
}
