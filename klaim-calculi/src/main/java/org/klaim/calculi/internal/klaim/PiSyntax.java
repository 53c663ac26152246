package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.List;
import org.klaim.calculi.internal.klaim.PiTerm.Guard;
import org.klaim.calculi.internal.klaim.PiTerm.New;
import org.klaim.calculi.internal.klaim.PiTerm.Normal;
import org.klaim.calculi.internal.klaim.PiTerm.Parallel;
import org.klaim.calculi.internal.klaim.PiTerm.Rec;
import org.klaim.calculi.internal.klaim.PiTerm.Receive;
import org.klaim.calculi.internal.klaim.PiTerm.Replication;
import org.klaim.calculi.internal.klaim.PiTerm.Send;
import org.klaim.calculi.internal.klaim.PiTerm.Var;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;

/** Reads and prints processes of the asynchronous pi-calculus. */
final class PiSyntax {
    private PiSyntax() {}

    static PiTerm read(TermReader in) {
        PiTerm process = Parallel.of(in.separated("|", () -> unit(in)));
        if (in.at("+")) {
            throw in.error("the asynchronous pi-calculus has no choice '+'; let two inputs compete for a message");
        }
        return process;
    }

    /** Reads {@code <b>} or {@code <>} after a channel. */
    static Send message(Name channel, TermReader in) {
        in.expect("<");
        Name value = in.at(">") ? channel : KlaimNameParser.name(in);
        if (in.at(",")) {
            throw in.error("a message carries one name");
        }
        in.expect(">");
        return new Send(channel, value);
    }

    private static PiTerm unit(TermReader in) {
        return in.nested(() -> in.atCall() ? in.call(PiTerm.class, () -> read(in)) : form(in));
    }

    private static PiTerm form(TermReader in) {
        if (in.accept("0")) {
            return PiTerm.NIL;
        }
        if (in.accept("(")) {
            PiTerm process = read(in);
            in.expect(")");
            return process;
        }
        if (in.accept("!")) {
            return new Replication(unit(in));
        }
        if (in.accept("[")) {
            Name left = KlaimNameParser.name(in);
            in.expect("=");
            Name right = KlaimNameParser.name(in);
            in.expect("]");
            return new Guard(left, right, unit(in));
        }
        if (in.atVariable()) {
            return new Var(in.anyName());
        }
        if (KlaimNameParser.atKeyword(in, "new")) {
            return restriction(in);
        }
        if (KlaimNameParser.atKeyword(in, "rec")) {
            return recursion(in);
        }
        if (!KlaimNameParser.atName(in)) {
            throw in.expected("a process");
        }
        return communication(KlaimNameParser.name(in), in);
    }

    private static PiTerm communication(Name channel, TermReader in) {
        if (in.at("<")) {
            Send message = message(channel, in);
            if (in.at(".")) {
                throw in.error("a message has no continuation; put what follows beside it, with |");
            }
            return message;
        }
        if (!in.accept("(")) {
            throw in.expected("'<' or '(' after the channel " + channel);
        }
        Name variable = in.at(")") ? Name.fresh(PiTerm.UNUSED) : in.bind(KlaimNameParser.binder(in));
        in.expect(")");
        return new Receive(channel, variable, in.accept(".") ? unit(in) : PiTerm.NIL);
    }

    private static PiTerm restriction(TermReader in) {
        in.expect("new");
        List<Name> names = in.separated(",", () -> in.bind(KlaimNameParser.binder(in)));
        in.expect(".");
        return restricted(names, unit(in));
    }

    private static PiTerm recursion(TermReader in) {
        TextSpan start = in.mark();
        in.expect("rec");
        Name variable = in.bindVariable();
        in.expect(".");
        PiTerm body = unit(in);
        if (!PiTerm.withoutUnguarded(variable, body).equals(body)) {
            throw start.error(variable + " must stand under an input; write !p for rec X. (p | X)");
        }
        return new Rec(variable, body);
    }

    static PiTerm restricted(List<Name> names, PiTerm body) {
        PiTerm process = body;
        for (Name name : names.reversed()) {
            process = new New(name, process);
        }
        return process;
    }

    static String print(PiTerm term, TermPrinter out) {
        return switch (term) {
            case Parallel parallel ->
                out.parallel(parallel.processes().stream()
                        .map(process -> out.subterm(print(process, out), false))
                        .toList());
            case Send(Name channel, Name value) -> channel + "<" + (value.equals(channel) ? "" : value) + ">";
            case Receive(Name channel, Name variable, PiTerm next) ->
                channel + "(" + (variable.text().equals(PiTerm.UNUSED) ? "" : variable) + ")"
                        + (next.equals(PiTerm.NIL) ? "" : ". " + unit(next, out));
            case Guard(Name left, Name right, PiTerm next) -> "[" + left + " = " + right + "] " + unit(next, out);
            case New restriction -> restriction(restriction, out);
            case Rec rec -> "rec " + rec.variable() + ". " + unit(rec.body(), out);
            case Var var -> var.name().text();
            case Replication replication -> "!" + unit(replication.body(), out);
            case Normal(ScopedParts<PiTerm> scope) -> print(restricted(scope.names(), Parallel.of(scope.parts())), out);
        };
    }

    private static String restriction(New outermost, TermPrinter out) {
        List<String> names = new ArrayList<>();
        PiTerm body = outermost;
        while (body instanceof New inner) {
            names.add(inner.name().text());
            body = inner.body();
        }
        return "new " + String.join(", ", names) + ". " + unit(body, out);
    }

    private static String unit(PiTerm term, TermPrinter out) {
        boolean several =
                term instanceof Parallel parallel && !parallel.processes().isEmpty();
        return out.subterm(print(term, out), several || term instanceof Normal);
    }
}
