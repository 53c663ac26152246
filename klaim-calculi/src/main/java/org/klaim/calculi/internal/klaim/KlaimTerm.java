package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A net, a component or a process of KLAIM or one of its dialects. The parser keeps the three sorts apart. */
sealed interface KlaimTerm extends CalculusTerm {
    KlaimTerm NIL = new Nil();

    /** {@code 0}, of any sort. */
    record Nil() implements KlaimTerm {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return this;
        }
    }

    // Nets as they are written, which is what the encodings translate.

    /** {@code N | N}. */
    record Nets(List<KlaimTerm> nets) implements KlaimTerm {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Nets(parts.multiset(nets));
        }
    }

    /** <code>a{$x = b}[C]</code>. The bindings are null where there are no braces. */
    record Node(Name name, @Nullable List<Binding> bindings, KlaimTerm content) implements KlaimTerm {
        Node(Name name, KlaimTerm content) {
            this(name, null, content);
        }

        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Node(parts.name(name), bindings == null ? null : parts.multiset(bindings), parts.term(content));
        }
    }

    /** {@code $x = b}. */
    record Binding(String variable, Name value) implements CalculusTerm {
        @Override
        public Binding rebuild(TermPartVisitor parts) {
            return new Binding(parts.data(variable), parts.name(value));
        }
    }

    /** {@code a -- b}, which is also {@code b -- a}. */
    record Link(Name one, Name other) implements KlaimTerm, Part {
        boolean joins(Name a, Name b) {
            return (one.equals(a) && other.equals(b)) || (one.equals(b) && other.equals(a));
        }

        @Override
        public Link rebuild(TermPartVisitor parts) {
            List<Actual> ends = parts.multiset(List.of(new Actual(one), new Actual(other)));
            return new Link(ends.get(0).name(), ends.get(1).name());
        }
    }

    /** {@code new a, b. N}. */
    record Restriction(List<Name> names, KlaimTerm net) implements KlaimTerm {
        /** The body beside the node that each restricted name has. */
        KlaimTerm withNodes() {
            List<KlaimTerm> nets = new ArrayList<>();
            names.forEach(name -> nets.add(new Node(name, NIL)));
            nets.add(net);
            return new Nets(nets);
        }

        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Restriction(parts.bindAll(names), parts.term(net));
        }
    }

    // Nets in normal form, which is what the rules reduce.

    /** All restrictions outermost, one {@link Site} for each node, and every tuple and process by itself. */
    record Net(ScopedParts<Part> scope) implements KlaimTerm {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Net(scope.rebuild(parts));
        }
    }

    /** A parallel part of a normal net. */
    sealed interface Part extends CalculusTerm {}

    /** Says that a node exists. */
    record Site(Name name, List<Binding> bindings) implements Part {
        @Override
        public Part rebuild(TermPartVisitor parts) {
            return new Site(parts.name(name), parts.multiset(bindings));
        }
    }

    /** A tuple, an action with its continuation, or a replication, at a node. */
    record At(Name node, KlaimTerm component) implements Part {
        @Override
        public Part rebuild(TermPartVisitor parts) {
            return new At(parts.name(node), parts.term(component));
        }
    }

    /** Says that a free name was once restricted, so that its node is reached without a link. Only games make one. */
    record Private(Name name) implements Part {
        @Override
        public Part rebuild(TermPartVisitor parts) {
            return new Private(parts.name(name));
        }
    }

    // Components and processes.

    /** {@code <a, b>}. */
    record Tuple(List<Field> fields) implements KlaimTerm {
        static Tuple of(List<Name> names) {
            return new Tuple(names.stream().<Field>map(Actual::new).toList());
        }

        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Tuple(parts.terms(fields));
        }
    }

    /** {@code C | C}, of at least two parts, none of which is {@code 0} or parallel itself. */
    record Parallel(List<KlaimTerm> components) implements KlaimTerm {
        static KlaimTerm of(List<KlaimTerm> components) {
            List<KlaimTerm> flat = new ArrayList<>();
            components.forEach(component -> flat.addAll(partsOf(component)));
            return flat.isEmpty() ? NIL : flat.size() == 1 ? flat.getFirst() : new Parallel(flat);
        }

        static List<KlaimTerm> partsOf(KlaimTerm component) {
            return switch (component) {
                case Nil nil -> List.of();
                case Parallel parallel -> parallel.components();
                default -> List.of(component);
            };
        }

        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return of(parts.multiset(components));
        }
    }

    /** {@code rec X. P}. */
    record Rec(Name variable, KlaimTerm body) implements KlaimTerm {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Rec(parts.bind(variable), parts.term(body));
        }
    }

    /** {@code X}, bound by {@code rec} or by a formal. */
    record Var(Name name) implements KlaimTerm, CalculusTerm.Variable {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Var(parts.name(name));
        }
    }

    /** {@code !P}. */
    record Replication(KlaimTerm body) implements KlaimTerm {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Replication(parts.term(body));
        }
    }

    /** {@code A. P}. */
    sealed interface Action extends KlaimTerm {
        /** Null if it works where it runs. */
        @Nullable
        Name target();

        KlaimTerm next();
    }

    /** {@code out(t)@a. P}. */
    record Out(List<Field> fields, @Nullable Name target, KlaimTerm next) implements Action {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Out(parts.terms(fields), target == null ? null : parts.name(target), parts.term(next));
        }
    }

    /** {@code in(T)@a. P}, or {@code read} if it does not remove the tuple. No actual field is named like a formal. */
    record In(
            boolean removes, List<Field> template, @Nullable Name target, KlaimTerm next) implements Action {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            Name from = target == null ? null : parts.name(target);
            for (Field field : template) {
                if (field instanceof Formal formal) {
                    parts.bind(formal.name());
                }
            }
            return new In(parts.data(removes), parts.terms(template), from, parts.term(next));
        }
    }

    /** {@code eval(Q)@a. P}. */
    record Eval(KlaimTerm code, Name target, KlaimTerm next) implements Action {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Eval(parts.term(code), parts.name(target), parts.term(next));
        }
    }

    /** {@code new(x). P}. */
    record New(Name name, KlaimTerm next) implements Action {
        @Override
        public @Nullable Name target() {
            return null;
        }

        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new New(parts.bind(name), parts.term(next));
        }
    }

    /** {@code login(a). P}. */
    record Login(Name target, KlaimTerm next) implements Action {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Login(parts.name(target), parts.term(next));
        }
    }

    /** {@code logout(a). P}. */
    record Logout(Name target, KlaimTerm next) implements Action {
        @Override
        public KlaimTerm rebuild(TermPartVisitor parts) {
            return new Logout(parts.name(target), parts.term(next));
        }
    }

    /** A field of a tuple or a template. */
    sealed interface Field extends CalculusTerm {}

    /** A name, or in the dialect {@code klaim} also {@code self} or {@code $x}. */
    record Actual(Name name) implements Field {
        @Override
        public Field rebuild(TermPartVisitor parts) {
            return new Actual(parts.name(name));
        }
    }

    /** {@code !x}, or {@code !X} if it takes code. Its {@link In} binds the name. */
    record Formal(Name name, boolean takesCode) implements Field {
        @Override
        public Field rebuild(TermPartVisitor parts) {
            return new Formal(parts.name(name), parts.data(takesCode));
        }
    }

    /** <code>{P}</code>. */
    record Code(KlaimTerm process) implements Field {
        @Override
        public Field rebuild(TermPartVisitor parts) {
            return new Code(parts.term(process));
        }
    }
}
