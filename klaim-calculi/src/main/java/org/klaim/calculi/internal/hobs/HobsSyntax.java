package org.klaim.calculi.internal.hobs;

import java.util.List;
import org.klaim.calculi.internal.hobs.HobsTerm.Choice;
import org.klaim.calculi.internal.hobs.HobsTerm.Compose;
import org.klaim.calculi.internal.hobs.HobsTerm.Feed;
import org.klaim.calculi.internal.hobs.HobsTerm.Input;
import org.klaim.calculi.internal.hobs.HobsTerm.Link;
import org.klaim.calculi.internal.hobs.HobsTerm.Nil;
import org.klaim.calculi.internal.hobs.HobsTerm.Output;
import org.klaim.calculi.internal.hobs.HobsTerm.ProcessVariable;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;

/** Reads and prints HOBS. */
final class HobsSyntax {
    /** How tightly each form binds, for the brackets of printing. */
    private static final int LINK = 1;

    private static final int CHOICE = 2;
    private static final int FEED = 3;
    private static final int PREFIX = 4;
    private static final int ATOM = 5;

    private HobsSyntax() {}

    static HobsTerm read(TermReader in) {
        List<HobsTerm> members = in.separated("|", () -> link(in));
        return members.size() == 1 ? members.getFirst() : new Compose(members);
    }

    private static HobsTerm link(TermReader in) {
        return in.separated("^", () -> choice(in)).stream().reduce(Link::new).orElseThrow();
    }

    private static HobsTerm choice(TermReader in) {
        TextSpan start = in.mark();
        HobsTerm first =
                in.separated("<<", () -> prefix(in)).stream().reduce(Feed::new).orElseThrow();
        if (!in.accept("+")) {
            return first;
        } else if (first instanceof Input input && prefix(in) instanceof Output output && !in.at("+")) {
            return new Choice(input, output);
        }
        throw start.error("a choice is one input and one output, in this order: X?. P + N!. Q");
    }

    private static HobsTerm prefix(TermReader in) {
        return in.nested(() -> {
            if (in.accept("rec")) {
                Name variable = in.bindVariable();
                in.expect(".");
                return Feed.recursion(new Input(variable, prefix(in)));
            } else if (in.atWordBefore("?")) {
                Name variable = in.accept("_") ? Name.fresh("_") : in.bindVariable();
                in.expect("?");
                return new Input(variable, continuation(in));
            }
            HobsTerm atom = atom(in);
            return in.accept("!") ? new Output(atom, continuation(in)) : atom;
        });
    }

    private static HobsTerm continuation(TermReader in) {
        return in.accept(".") ? prefix(in) : new Nil();
    }

    private static HobsTerm atom(TermReader in) {
        if (in.accept("0")) {
            return new Nil();
        } else if (in.atVariable()) {
            return new ProcessVariable(in.anyName());
        } else if (in.atCall()) {
            return in.call(HobsTerm.class, () -> read(in));
        } else if (!in.accept("(")) {
            throw in.expected("a process, such as X?. P, N!. Q or 0");
        }
        HobsTerm inner = read(in);
        in.expect(")");
        return inner;
    }

    static String print(HobsTerm term, TermPrinter out) {
        return switch (term) {
            case Nil() -> "0";
            case ProcessVariable(Name name) -> name.text();
            case Input(Name variable, HobsTerm body) -> variable + "?. " + print(body, PREFIX, out);
            case Output(HobsTerm message, HobsTerm next) ->
                print(message, ATOM, out) + (next instanceof Nil ? "!" : "!. " + print(next, PREFIX, out));
            case Choice(Input input, Output output) -> print(input, PREFIX, out) + " + " + print(output, PREFIX, out);
            case Compose(List<HobsTerm> members) ->
                out.parallel(
                        members.stream().map(member -> print(member, LINK, out)).toList());
            case Link(HobsTerm left, HobsTerm right) -> print(left, LINK, out) + " ^ " + print(right, CHOICE, out);
            case Feed feed -> {
                Input body = feed.recursionBody();
                // The brackets around a fed prefix are not needed, but few would guess what it means without them.
                yield body != null
                        ? "rec " + body.variable() + ". " + print(body.body(), PREFIX, out)
                        : print(feed.process(), binding(feed.process()) == FEED ? FEED : ATOM, out) + " << "
                                + print(feed.message(), ATOM, out);
            }
        };
    }

    private static String print(HobsTerm term, int needed, TermPrinter out) {
        return out.subterm(print(term, out), binding(term) < needed);
    }

    private static int binding(HobsTerm term) {
        return switch (term) {
            case Compose compose -> 0;
            case Link link -> LINK;
            case Choice choice -> CHOICE;
            case Feed feed -> feed.recursionBody() == null ? FEED : PREFIX;
            case Input input -> PREFIX;
            case Output output -> PREFIX;
            case Nil nil -> ATOM;
            case ProcessVariable variable -> ATOM;
        };
    }
}
