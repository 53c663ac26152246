package org.klaim.calculi.internal.ambients;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientHeader.Mobility;
import org.klaim.calculi.internal.ambients.AmbientMessage.Path;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.New;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;

/** Reads the forms that the three ambient calculi share. Each has a subclass for its own. */
abstract class AmbientParser {
    final TermReader in;

    AmbientParser(TermReader in) {
        this.in = in;
    }

    /** The symbol that follows the name of an ambient. */
    abstract String afterAmbientName();

    /** Whether the bracket that comes next opens an input, and no process. */
    abstract boolean atInput();

    abstract AmbientPrefix prefix();

    /** Reads one capability, or a word. */
    abstract AmbientMessage capability();

    /** Reads what follows the name of an ambient. */
    Ambient ambient(AmbientMessage name) {
        in.expect("[");
        return new Ambient(name, Mobility.MAY_MOVE, content());
    }

    boolean acceptReplication() {
        return in.accept("!");
    }

    /** Reads what follows {@code new}. */
    AmbientTerm restriction() {
        List<UnaryOperator<AmbientTerm>> binders = in.separated(",", () -> {
            Name name = in.bindName();
            Name group = annotation();
            return body -> new New(name, group, body);
        });
        in.expect(".");
        AmbientTerm term = unit();
        for (UnaryOperator<AmbientTerm> binder : binders.reversed()) {
            term = binder.apply(term);
        }
        return term;
    }

    /** Reads the group of a restricted name, if the calculus has one there. */
    @Nullable
    Name annotation() {
        return null;
    }

    /** Reads what stands where a name belongs. A run can put a capability there, which is written in brackets. */
    AmbientMessage nameOrBracketed() {
        if (!in.accept("(")) {
            return new Word(in.name());
        }
        AmbientMessage message = in.nested(this::message);
        in.expect(")");
        return message;
    }

    final AmbientTerm process() {
        AmbientTerm process = Parallel.of(in.separated("|", this::unit));
        if (in.at("+")) {
            throw in.error("ambients have no choice '+'; let two processes compete for one ambient or message");
        }
        return process;
    }

    final AmbientTerm unit() {
        return in.nested(() -> in.atCall() ? in.call(AmbientTerm.class, this::process) : form());
    }

    /** Reads a process, which may be left out, and the {@code ]} after it. */
    final List<AmbientTerm> content() {
        AmbientTerm content = in.at("]") ? AmbientTerm.NIL : process();
        if (!in.accept("]")) {
            throw in.expected("'|' or ']'");
        }
        return Parallel.flat(List.of(content));
    }

    final AmbientMessage message() {
        return Path.of(in.separated(".", this::capability));
    }

    /** Reads a name or a variable that stands alone. One that is spelled like a verb more likely lacks its target. */
    final Word word() {
        TextSpan start = in.mark();
        Name name = in.name();
        if (name.isFree() && List.of("in", "out", "to").contains(name.text()) && !in.at(">")) {
            throw start.error("'" + name + "' needs the name of an ambient after it");
        }
        return new Word(name);
    }

    /** Whether a keyword comes next. No word is reserved, so it is one only before what it needs. */
    final boolean atKeyword(String keyword) {
        return lookAhead(() -> in.accept(keyword)
                && (in.atSmallWord() || in.atCapitalWord() || in.at("(") || in.at("{") || in.at("<")));
    }

    /** Reads one of these verbs, if it comes next. */
    final @Nullable Verb verb(Verb... verbs) {
        for (Verb verb : verbs) {
            if (atKeyword(verb.keyword())) {
                in.expect(verb.keyword());
                return verb;
            }
        }
        return null;
    }

    /** Refuses the capabilities of the other calculi. */
    final void refuse(String advice, Verb... verbs) {
        TextSpan start = in.mark();
        Verb verb = verb(verbs);
        if (verb != null) {
            throw start.error("'" + verb.keyword() + "' is no capability here; " + advice);
        }
    }

    final boolean lookAhead(Supplier<Boolean> test) {
        if (in.atEnd()) {
            return false;
        }
        TextSpan start = in.mark();
        boolean found = test.get();
        in.reset(start);
        return found;
    }

    private AmbientTerm form() {
        if (in.accept("0")) {
            return AmbientTerm.NIL;
        }
        if (acceptReplication()) {
            if (atAmbient() || atKeyword("new") || in.atCall() || (in.at("(") && !atInput())) {
                throw in.error("only a prefix can be replicated, as in !in n. P");
            }
            return guarded(true);
        }
        if (in.at("(") && !atInput()) {
            return bracketed();
        }
        if (atKeyword("new")) {
            in.expect("new");
            return restriction();
        }
        return atAmbient() ? ambient(new Word(in.name())) : guarded(false);
    }

    private boolean atAmbient() {
        return in.atSmallWord() && (in.atWordBefore(afterAmbientName()) || in.atWordBefore("["));
    }

    private AmbientTerm bracketed() {
        TextSpan start = in.mark();
        in.expect("(");
        AmbientTerm process = process();
        if (!in.accept(")")) {
            throw in.expected("'|' or ')'");
        }
        if (!in.at(afterAmbientName())) {
            return process;
        }
        in.reset(start);
        return ambient(nameOrBracketed());
    }

    private AmbientTerm guarded(boolean replicated) {
        if (!in.atSmallWord() && !in.at("(") && !in.at("<")) {
            throw in.expected("a process");
        }
        AmbientPrefix prefix = prefix();
        return new Guarded(prefix, in.accept(".") ? unit() : AmbientTerm.NIL, replicated);
    }
}
