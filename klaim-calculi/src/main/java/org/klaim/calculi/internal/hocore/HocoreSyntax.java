package org.klaim.calculi.internal.hocore;

import java.util.List;
import org.klaim.calculi.internal.hocore.HocoreTerm.Input;
import org.klaim.calculi.internal.hocore.HocoreTerm.Output;
import org.klaim.calculi.internal.hocore.HocoreTerm.Parallel;
import org.klaim.calculi.internal.hocore.HocoreTerm.ProcessVariable;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.Name;

/** Reads and prints HOcore. */
final class HocoreSyntax {
    private HocoreSyntax() {}

    static HocoreTerm read(TermReader in) {
        List<HocoreTerm> members = in.separated("|", () -> in.nested(() -> component(in)));
        if (in.at("+")) {
            throw in.error("HOcore has no choice");
        }
        return members.size() == 1 ? members.getFirst() : new Parallel(members);
    }

    private static HocoreTerm component(TermReader in) {
        if (in.accept("0")) {
            return Parallel.NIL;
        } else if (in.accept("(")) {
            HocoreTerm inner = read(in);
            in.expect(")");
            return inner;
        } else if (in.atVariable()) {
            return new ProcessVariable(in.anyName());
        } else if (in.atCall()) {
            return in.call(HocoreTerm.class, () -> read(in));
        } else if (in.at("!") || (in.at("new") && !in.atWordBefore("<") && !in.atWordBefore("("))) {
            throw in.error("HOcore has no restriction and no replication");
        } else if (!in.atSmallWord()) {
            throw in.expected("a process, such as a<P>, a(X). P or 0");
        }
        Name channel = in.name();
        if (in.accept("<")) {
            HocoreTerm content = in.at(">") ? Parallel.NIL : read(in);
            in.expect(">");
            if (in.at(".")) {
                throw in.error("a message has no continuation in HOcore; put it beside the message with '|'");
            }
            return new Output(channel, content);
        } else if (!in.accept("(")) {
            throw in.expected("'<' to send on " + channel + ", or '(' to receive");
        }
        Name variable = in.accept("_") ? Name.fresh("_") : in.bindVariable();
        in.expect(")");
        return new Input(channel, variable, in.accept(".") ? in.nested(() -> component(in)) : Parallel.NIL);
    }

    static String print(HocoreTerm term, TermPrinter out) {
        return switch (term) {
            case Parallel(List<HocoreTerm> members) ->
                out.parallel(members.stream().map(member -> tight(member, out)).toList());
            case ProcessVariable(Name name) -> name.text();
            case Output(Name channel, HocoreTerm content) ->
                channel + "<" + out.subterm(print(content, out), false) + ">";
            case Input(Name channel, Name variable, HocoreTerm body) ->
                channel + "(" + variable + ")" + (body.components().isEmpty() ? "" : ". " + tight(body, out));
        };
    }

    private static String tight(HocoreTerm term, TermPrinter out) {
        return out.subterm(print(term, out), term.components().size() > 1);
    }
}
