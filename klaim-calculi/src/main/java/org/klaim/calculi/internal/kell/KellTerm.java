package org.klaim.calculi.internal.kell;

import java.util.List;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A process of the Kell calculus, or a name that a message carries. */
sealed interface KellTerm extends CalculusTerm {
    @Override
    KellTerm rebuild(TermPartVisitor visitor);

    /** The outermost restrictions of a normal term. */
    default List<Name> names() {
        return List.of();
    }

    /** The parallel parts of a normal term, under its {@link #names}. */
    default List<KellTerm> parts() {
        return List.of(this);
    }

    /**
     * {@code new a, b. (P | Q)}, and {@code 0} if it has no parts.
     *
     * @param isNormal whether it is known to be in normal form, which spares the work of finding that out
     */
    record Scope(List<Name> names, List<KellTerm> parts, boolean isNormal) implements KellTerm {
        static final Scope NIL = new Scope(List.of(), List.of(), true);

        Scope(List<Name> names, List<KellTerm> parts) {
            this(names, parts, false);
        }

        static KellTerm parallel(List<KellTerm> parts) {
            return parts.size() == 1 ? parts.getFirst() : new Scope(List.of(), parts);
        }

        @Override
        public KellTerm rebuild(TermPartVisitor visitor) {
            return parts.isEmpty() ? NIL : new Scope(visitor.bindAll(names), visitor.multiset(parts));
        }
    }

    /** {@code X}. */
    record ProcessVariable(Name name) implements KellTerm, CalculusTerm.Variable {
        @Override
        public KellTerm rebuild(TermPartVisitor visitor) {
            return new ProcessVariable(visitor.name(name));
        }
    }

    /** A name as an argument of a message. It is no process. */
    record NameArgument(Name name) implements KellTerm {
        @Override
        public KellTerm rebuild(TermPartVisitor visitor) {
            return new NameArgument(visitor.name(name));
        }
    }

    /** A part that a trigger can take, and that is then replaced by {@link #next}. */
    sealed interface Takeable extends KellTerm {
        /** A channel, or the name of a kell. */
        Name name();

        /** What the slots of a pattern are matched with. */
        List<KellTerm> arguments();

        KellTerm next();
    }

    /** {@code a<b, P>. Q}. */
    record Message(Name name, List<KellTerm> arguments, KellTerm next) implements Takeable {
        Message(Name name, List<KellTerm> arguments) {
            this(name, arguments, Scope.NIL);
        }

        @Override
        public KellTerm rebuild(TermPartVisitor visitor) {
            return new Message(visitor.name(name), visitor.terms(arguments), visitor.term(next));
        }
    }

    /** {@code a[P]. Q}. */
    record Kell(Name name, KellTerm content, KellTerm next) implements Takeable {
        @Override
        public List<KellTerm> arguments() {
            return List.of(content);
        }

        @Override
        public KellTerm rebuild(TermPartVisitor visitor) {
            return new Kell(visitor.name(name), visitor.term(content), visitor.term(next));
        }
    }

    /** {@code *a}. */
    record Reference(Name name) implements Takeable {
        @Override
        public List<KellTerm> arguments() {
            return List.of();
        }

        @Override
        public KellTerm next() {
            return Scope.NIL;
        }

        @Override
        public KellTerm rebuild(TermPartVisitor visitor) {
            return new Reference(visitor.name(name));
        }
    }

    /** {@code 0{a}}, which does nothing but has a free name. */
    record Mention(Name name) implements KellTerm {
        @Override
        public KellTerm rebuild(TermPartVisitor visitor) {
            return new Mention(visitor.name(name));
        }
    }

    /**
     * {@code {p | q}. P}.
     *
     * @param binders the names and variables that its patterns bind
     */
    record Trigger(List<Name> binders, List<KellPattern> join, KellTerm body) implements KellTerm {
        @Override
        public Trigger rebuild(TermPartVisitor visitor) {
            return new Trigger(visitor.bindAll(binders), visitor.multiset(join), visitor.term(body));
        }
    }

    /** {@code !{p}. P} as it is written. A normal term has what {@link ReplicatedTriggers} makes of it. */
    record Replicated(Trigger trigger) implements KellTerm {
        @Override
        public KellTerm rebuild(TermPartVisitor visitor) {
            return new Replicated(visitor.term(trigger));
        }
    }
}
