package org.klaim.calculi.internal.abc;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Choice;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Input;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Message;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Output;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Parallel;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.RecursiveCall;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Tau;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;

/** Reads and prints the broadcast pi-calculus. */
record BroadcastPiSyntax(TermReader in, RecursiveDefinitions<BroadcastPiTerm> recursive) {
    BroadcastPiTerm term() {
        List<BroadcastPiTerm> members = in.separated("|", this::sum);
        return members.size() == 1 ? members.getFirst() : new Parallel(members);
    }

    private BroadcastPiTerm sum() {
        TextSpan start = in.mark();
        List<BroadcastPiTerm> options = in.separated("+", this::prefix);
        if (options.size() == 1) {
            return options.getFirst();
        }
        options.forEach(option -> requireSequential(option, start));
        return new Choice(options);
    }

    private BroadcastPiTerm prefix() {
        return in.nested(() -> {
            if (in.accept("0")) {
                return Parallel.NIL;
            } else if (in.accept("tau")) {
                return new Tau(continuation());
            } else if (RecursiveDefinitions.atCall(in)) {
                return recursive.readCall(in, in::name, () -> sequential(this::term), RecursiveCall::new);
            } else if (in.atCall()) {
                return in.call(BroadcastPiTerm.class, this::term);
            } else if (in.accept("(")) {
                BroadcastPiTerm inner = term();
                in.expect(")");
                return inner;
            } else if (!in.atSmallWord()) {
                throw in.expected("a process, such as a<b>, a(x). P, tau or 0");
            }
            Name channel = in.name();
            if (in.at("<")) {
                return new Output(new Message(channel, in.list("<", ">", in::name)), continuation());
            } else if (!in.at("(")) {
                throw in.expected("'<' to send on " + channel + ", or '(' to receive");
            }
            return new Input(channel, AbcParser.distinctVariables(in), continuation());
        });
    }

    private BroadcastPiTerm continuation() {
        return in.accept(".") ? sequential(this::prefix) : Parallel.NIL;
    }

    private BroadcastPiTerm sequential(Supplier<BroadcastPiTerm> rule) {
        TextSpan start = in.mark();
        BroadcastPiTerm term = rule.get();
        requireSequential(term, start);
        return term;
    }

    private static void requireSequential(BroadcastPiTerm term, TextSpan start) {
        if (term.parts().size() > 1) {
            throw start.error("in broadcast pi, no '|' may be under a prefix or a '+', or in a recursive def");
        }
    }

    static String print(BroadcastPiTerm term, TermPrinter out) {
        return switch (term) {
            case Parallel(List<BroadcastPiTerm> members) ->
                out.parallel(members.stream()
                        .map(member ->
                                out.subterm(print(member, out), member.parts().size() > 1))
                        .toList());
            case Choice(List<BroadcastPiTerm> options) ->
                options.stream().map(option -> tight(option, out)).collect(Collectors.joining(" + "));
            case Output(Message message, BroadcastPiTerm next) -> message + then(next, out);
            case Input(Name channel, List<Name> variables, BroadcastPiTerm next) ->
                channel + "(" + String.join(", ", texts(variables)) + ")" + then(next, out);
            case Tau(BroadcastPiTerm next) -> "tau" + then(next, out);
            case RecursiveCall(String name, List<Name> arguments) -> RecursiveDefinitions.call(name, texts(arguments));
        };
    }

    private static String then(BroadcastPiTerm next, TermPrinter out) {
        return next.equals(Parallel.NIL) ? "" : ". " + tight(next, out);
    }

    private static String tight(BroadcastPiTerm term, TermPrinter out) {
        return out.subterm(print(term, out), term instanceof Choice);
    }

    private static List<String> texts(List<Name> names) {
        return names.stream().map(Name::text).toList();
    }
}
