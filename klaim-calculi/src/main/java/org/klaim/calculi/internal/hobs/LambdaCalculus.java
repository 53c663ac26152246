package org.klaim.calculi.internal.hobs;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.hobs.LambdaTerm.Abstraction;
import org.klaim.calculi.internal.hobs.LambdaTerm.Application;
import org.klaim.calculi.internal.hobs.LambdaTerm.Occurrence;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.syntax.Definitions;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.Name;

/** The lazy lambda calculus, for {@code .lambda} files, with its embedding in HOBS. */
final class LambdaCalculus implements Calculus<LambdaTerm> {
    /** The words of claims, which would else be read as arguments. */
    private static final Set<String> RESERVED = Set.of("has", "may", "must", "stuck");

    private static final String VALUE = "value";

    private final List<Encoding> encodings =
            List.of(new Encoding("to_hobs", new HobsCalculus(), in -> toHobs(in.read(this))));
    private Definitions definitions = new Definitions();

    @Override
    public String name() {
        return "the lazy lambda calculus";
    }

    @Override
    public Class<LambdaTerm> termType() {
        return LambdaTerm.class;
    }

    @Override
    public List<Encoding> encodings() {
        return encodings;
    }

    /** Figure 3: an abstraction is an input, and an application a feed. */
    static HobsTerm toHobs(LambdaTerm term) {
        return switch (term) {
            case Occurrence(Name name) -> new HobsTerm.ProcessVariable(capitalized(name));
            case Abstraction(Name variable, LambdaTerm body) -> new HobsTerm.Input(capitalized(variable), toHobs(body));
            case Application(LambdaTerm function, LambdaTerm argument) ->
                new HobsTerm.Feed(toHobs(function), toHobs(argument));
        };
    }

    private static Name capitalized(Name name) {
        return new Name(
                Character.toUpperCase(name.text().charAt(0)) + name.text().substring(1), name.serial());
    }

    @Override
    public LambdaTerm read(TermReader in) {
        definitions = in.definitions();
        LambdaTerm term = in.nested(() -> atom(in));
        while (in.at("(")
                || in.at("\\")
                || in.atCapitalWord()
                || (in.atSmallWord() && !RESERVED.contains(in.peekWord()))) {
            term = new Application(term, in.nested(() -> atom(in)));
        }
        return term;
    }

    @Override
    public String refusesParameter(String parameter) {
        return "a def has no parameters here; write an abstraction, as in def K = \\x. \\y. x";
    }

    private LambdaTerm atom(TermReader in) {
        if (in.accept("\\")) {
            if (RESERVED.contains(in.peekWord())) {
                throw in.error("'" + in.peekWord() + "' is a word of claims; give the variable another name");
            }
            Name variable = in.bindName();
            in.expect(".");
            return new Abstraction(variable, read(in));
        } else if (in.accept("(")) {
            LambdaTerm inner = read(in);
            in.expect(")");
            return inner;
        } else if (in.atCall()) {
            return in.call(LambdaTerm.class, () -> read(in));
        } else if (!in.atSmallWord() || RESERVED.contains(in.peekWord())) {
            throw in.expected("a term, such as \\x. x");
        } else if (in.meaning(in.peekWord()) == null) {
            throw in.error("'" + in.peekWord() + "' is not bound here; a term must be closed, as \\x. x is");
        }
        return new Occurrence(in.name());
    }

    @Override
    public String print(LambdaTerm term, TermPrinter out) {
        return switch (term) {
            case Occurrence(Name name) -> name.text();
            case Abstraction(Name variable, LambdaTerm body) ->
                "\\" + variable + ". " + out.subterm(print(body, out), false);
            case Application(LambdaTerm function, LambdaTerm argument) ->
                out.subterm(print(function, out), function instanceof Abstraction) + " "
                        + out.subterm(print(argument, out), !(argument instanceof Occurrence));
        };
    }

    /** A term in the words of its file. */
    String show(LambdaTerm term) {
        return definitions.printer().print(this, term);
    }

    @Override
    public LambdaTerm normalize(LambdaTerm term) {
        return term;
    }

    @Override
    public void reduce(LambdaTerm term, Reductions<LambdaTerm> out) {
        LambdaTerm next = term.step();
        if (next != null) {
            out.add("Beta", () -> "the function at the head takes its argument", next);
        }
    }

    @Override
    public Set<String> barbs(LambdaTerm term) {
        return term instanceof Abstraction ? Set.of(VALUE) : Set.of();
    }

    @Override
    public Predicate<LambdaTerm> readBarb(TermReader in) {
        in.expect(VALUE);
        return term -> term instanceof Abstraction;
    }

    @Override
    public @Nullable ClaimCheck readClaim(LambdaTerm subject, TermReader in) {
        if (!in.accept("~~")) {
            return null;
        }
        LambdaTerm other = in.termOf(this);
        return budget -> LambdaGames.decide(this, subject, other, budget);
    }
}
