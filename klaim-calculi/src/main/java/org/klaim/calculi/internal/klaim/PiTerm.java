package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.List;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** A process of the asynchronous pi-calculus. */
sealed interface PiTerm extends CalculusTerm {
    PiTerm NIL = new Parallel(List.of());

    /** The spelling of the variable in {@code a()}. */
    String UNUSED = "_";

    /** {@code p | p}, whose parts are not parallel themselves. With none it is {@code 0}. */
    record Parallel(List<PiTerm> processes) implements PiTerm {
        static PiTerm of(PiTerm... processes) {
            return of(List.of(processes));
        }

        static PiTerm of(List<PiTerm> processes) {
            List<PiTerm> flat = new ArrayList<>();
            for (PiTerm process : processes) {
                flat.addAll(process instanceof Parallel parallel ? parallel.processes() : List.of(process));
            }
            return flat.size() == 1 ? flat.getFirst() : new Parallel(flat);
        }

        @Override
        public PiTerm rebuild(TermPartVisitor parts) {
            return of(parts.multiset(processes));
        }
    }

    /** {@code a<b>}. */
    record Send(Name channel, Name value) implements PiTerm {
        @Override
        public PiTerm rebuild(TermPartVisitor parts) {
            return new Send(parts.name(channel), parts.name(value));
        }
    }

    /** {@code a(x). p}. */
    record Receive(Name channel, Name variable, PiTerm next) implements PiTerm {
        @Override
        public PiTerm rebuild(TermPartVisitor parts) {
            return new Receive(parts.name(channel), parts.bind(variable), parts.term(next));
        }
    }

    /** {@code [a = b] p}. */
    record Guard(Name left, Name right, PiTerm next) implements PiTerm {
        @Override
        public PiTerm rebuild(TermPartVisitor parts) {
            return new Guard(parts.name(left), parts.name(right), parts.term(next));
        }
    }

    /** {@code new a. p}. */
    record New(Name name, PiTerm body) implements PiTerm {
        @Override
        public PiTerm rebuild(TermPartVisitor parts) {
            return new New(parts.bind(name), parts.term(body));
        }
    }

    /** {@code rec X. p}. */
    record Rec(Name variable, PiTerm body) implements PiTerm {
        @Override
        public PiTerm rebuild(TermPartVisitor parts) {
            return new Rec(parts.bind(variable), parts.term(body));
        }
    }

    /** {@code X}. */
    record Var(Name name) implements PiTerm, CalculusTerm.Variable {
        @Override
        public PiTerm rebuild(TermPartVisitor parts) {
            return new Var(parts.name(name));
        }
    }

    /** {@code !p}. */
    record Replication(PiTerm body) implements PiTerm {
        @Override
        public PiTerm rebuild(TermPartVisitor parts) {
            return new Replication(parts.term(body));
        }
    }

    /** The normal form: under all restrictions, messages, inputs, replications, and guards that are false. */
    record Normal(ScopedParts<PiTerm> scope) implements PiTerm {
        @Override
        public PiTerm rebuild(TermPartVisitor parts) {
            return new Normal(scope.rebuild(parts));
        }
    }

    /** The process without the occurrences of a variable that are under no input. */
    static PiTerm withoutUnguarded(Name variable, PiTerm process) {
        return switch (process) {
            case Var var -> var.name().equals(variable) ? NIL : var;
            case Receive guarded -> guarded;
            default -> (PiTerm) Subterms.map(process, part -> withoutUnguarded(variable, (PiTerm) part));
        };
    }
}
