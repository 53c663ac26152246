package org.klaim.calculi.internal.kell;

import java.util.List;
import java.util.Set;
import org.klaim.calculi.internal.kell.KellTerm.Kell;
import org.klaim.calculi.internal.kell.KellTerm.Mention;
import org.klaim.calculi.internal.kell.KellTerm.Message;
import org.klaim.calculi.internal.kell.KellTerm.NameArgument;
import org.klaim.calculi.internal.kell.KellTerm.ProcessVariable;
import org.klaim.calculi.internal.kell.KellTerm.Reference;
import org.klaim.calculi.internal.kell.KellTerm.Replicated;
import org.klaim.calculi.internal.kell.KellTerm.Scope;
import org.klaim.calculi.internal.kell.KellTerm.Trigger;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.Name;

/** Reads processes of {@code .kell} files or, with sharing, of {@code .kells} files. */
record KellParser(TermReader in, boolean sharing) {
    private static final Set<String> RESERVED = Set.of("new", "not", "def", "claim");

    KellTerm process() {
        KellTerm process = Scope.parallel(in.separated("|", this::unit));
        if (in.at("+")) {
            throw in.error("the Kell calculus has no choice '+'; let two triggers compete for a message");
        }
        return process;
    }

    /** Reads an occurrence of a name. */
    Name name() {
        refuseReserved();
        return in.name();
    }

    /** Reads the name of a binder, without bringing it into scope. */
    Name binder() {
        refuseReserved();
        if (!in.atSmallWord()) {
            throw in.expected("a name, which starts with a small letter");
        }
        return Name.fresh(in.word("a name"));
    }

    /** Reads {@code *a}. */
    Name reference() {
        if (!sharing) {
            throw in.error("only the calculus with sharing has references; name the file .kells");
        }
        in.expect("*");
        return name();
    }

    private void refuseReserved() {
        if (RESERVED.contains(in.peekWord())) {
            throw in.error("'" + in.peekWord() + "' is reserved; choose another name");
        }
    }

    private KellTerm unit() {
        return in.nested(() -> in.atCall() ? in.call(KellTerm.class, this::process) : form());
    }

    private KellTerm form() {
        if (in.accept("0")) {
            return in.at("{") ? mentions() : Scope.NIL;
        } else if (in.accept("(")) {
            KellTerm process = process();
            in.expect(")");
            return process;
        } else if (in.atVariable()) {
            return new ProcessVariable(in.anyName());
        } else if (in.at("*")) {
            return new Reference(reference());
        } else if (in.at("{")) {
            return trigger();
        } else if (in.accept("!")) {
            if (!in.at("{")) {
                throw in.error("only a trigger can be replicated, as in !{a<X>}. X");
            }
            return new Replicated(trigger());
        } else if (!in.atWordBefore("<") && !in.atWordBefore("[") && in.accept("new")) {
            List<Name> names = in.separated(",", () -> in.bind(binder()));
            in.expect(".");
            return new Scope(names, List.of(unit()));
        } else if (!in.atSmallWord()) {
            throw in.expected("a process, such as a<P>, a[P], {a<X>}. P or 0");
        }
        return messageOrKell(name());
    }

    private KellTerm mentions() {
        if (sharing) {
            throw in.error("with sharing, an unused name has no effect; write 0");
        }
        return Scope.parallel(in.list("{", "}", () -> new Mention(name())));
    }

    private Trigger trigger() {
        JoinParser join = new JoinParser(this);
        List<KellPattern> patterns = join.read();
        List<Name> binders = join.binders();
        binders.forEach(in::bind);
        return new Trigger(binders, patterns, continuation());
    }

    private KellTerm messageOrKell(Name name) {
        if (in.accept("[")) {
            KellTerm content = in.at("]") ? Scope.NIL : process();
            in.expect("]");
            return new Kell(name, content, continuation());
        } else if (!in.at("<")) {
            throw in.expected("'<' for a message on " + name + ", or '[' for a kell");
        }
        List<KellTerm> arguments = in.list("<", ">", this::argument);
        if (in.at("@")) {
            throw in.error("a message stays where it is; put @up or @down on the pattern that takes it");
        }
        return new Message(name, arguments, continuation());
    }

    private KellTerm argument() {
        boolean isName = in.atSmallWord() && !in.at("new") && !in.atWordBefore("<") && !in.atWordBefore("[");
        return isName ? new NameArgument(name()) : process();
    }

    private KellTerm continuation() {
        return in.accept(".") ? unit() : Scope.NIL;
    }
}
