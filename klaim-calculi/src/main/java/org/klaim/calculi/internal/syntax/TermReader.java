package org.klaim.calculi.internal.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.syntax.Definitions.Definition;
import org.klaim.calculi.internal.syntax.Grammar.Encoding;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermLimitException;
import org.klaim.calculi.internal.term.TermSize;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SpellingSuggestions;

/**
 * A scanner over one declaration that also knows the names in scope and the file's defs. A grammar reads terms from it.
 *
 * <p>Every binder gets a name of its own. The body of a def is read in the scope of its call, so its free names are
 * bound there, and the names in its arguments are never captured.
 */
public final class TermReader extends TermScanner {
    private static final int MOST_NAMES_IN_SCOPE = 10_000;

    /** What the term parameter of a def stands for when there is no call. */
    private static final TextSpan NIL = TextSpan.of("", "0");

    /**
     * What a word stands for, and the rest of the scope.
     *
     * @param meaning a name, a term or {@link #NIL}
     * @param calls how many calls of defs are around it
     */
    private record Scope(
            String word,
            Object meaning,
            int calls,
            @Nullable Scope outer,
            int size) {
        Scope(String word, Object meaning, int calls, @Nullable Scope outer) {
            this(word, meaning, calls, outer, outer == null ? 1 : outer.size() + 1);
        }
    }

    private final Definitions definitions;
    private final Grammar<?> fileGrammar;
    private final List<Encoding> encodings;
    private final Set<String> expanding = new HashSet<>();
    private Grammar<?> grammar;
    private @Nullable Scope scope;
    private int depth;

    /** How many of the symbols that were read have been counted against the file's limit. */
    private long counted;

    /** The target of the first encoding in the term that is being read. */
    private @Nullable Grammar<?> firstTarget;

    public TermReader(TextSpan span, Grammar<?> fileGrammar, Definitions definitions) {
        super(span);
        this.fileGrammar = fileGrammar;
        this.definitions = definitions;
        encodings = fileGrammar.encodings();
        grammar = fileGrammar;
    }

    /** Reads a text that has no terms in it, such as the head of a declaration. */
    public static TermScanner scanner(TextSpan span) {
        return new TermScanner(span);
    }

    public Definitions definitions() {
        return definitions;
    }

    /**
     * Reads one level deeper. Names that are bound meanwhile go out of scope afterwards. Every cycle of a grammar's
     * rules must pass through here, so that deep text meets the limit.
     */
    public <R> R nested(Supplier<R> rule) {
        if (depth >= TermSize.MAX_DEPTH) {
            throw error("this nests deeper than the limit of 2,000 levels; make the term flatter");
        }
        Scope outer = scope;
        depth++;
        try {
            return rule.get();
        } finally {
            depth--;
            scope = outer;
        }
    }

    /** Reads a name, which starts with a small letter. */
    public Name name() {
        if (!atSmallWord() || encoding() != null) {
            throw expected("a name");
        }
        return anyName();
    }

    /** Reads any word as a name or a variable: the innermost one in scope with that spelling, or else a free one. */
    public Name anyName() {
        String word = peekWord();
        Object meaning = meaning(word);
        if (meaning != null && !(meaning instanceof Name)) {
            throw error("'" + word + "' stands for a term here, but a name is needed");
        }
        word("a name");
        return meaning instanceof Name name ? name : Name.of(word);
    }

    /** Reads the name of a binder, and brings it into scope. */
    public Name bindName() {
        if (!atSmallWord()) {
            throw expected("a name, which starts with a small letter");
        }
        return bind(Name.fresh(word("a name")));
    }

    /** Reads the process variable of a binder, and brings it into scope. */
    public Name bindVariable() {
        if (!atCapitalWord()) {
            throw expected("a process variable, which starts with a capital");
        }
        return bind(Name.fresh(word("a variable")));
    }

    /** Brings a {@link Name#fresh} name into scope, until the innermost {@link #nested} ends. */
    public Name bind(Name name) {
        if (scope != null && scope.size() >= MOST_NAMES_IN_SCOPE) {
            throw error("more names are in scope here than the limit of 10,000");
        }
        scope = new Scope(name.text(), name, expanding.size(), scope);
        return name;
    }

    /** What a word stands for here: a {@link Name}, the {@link CalculusTerm} given for a parameter, or else null. */
    public @Nullable Object meaning(String word) {
        boolean seesCallers = word.isEmpty()
                || !Character.isUpperCase(word.charAt(0))
                || (grammar.allowsOpenDefinitions() && definitions.find(word) == null);
        for (Scope at = scope; at != null && (seesCallers || at.calls() == expanding.size()); at = at.outer()) {
            if (at.word().equals(word)) {
                return at.meaning();
            }
        }
        return null;
    }

    /** Whether a process variable that is in scope comes next. {@link #anyName} reads it. */
    public boolean atVariable() {
        return atCapitalWord() && meaning(peekWord()) instanceof Name;
    }

    /** Whether a def, a term parameter or an encoding comes next, or a capital word that means nothing. */
    public boolean atCall() {
        return atCapitalWord() ? !atVariable() : encoding() != null;
    }

    /**
     * Reads what {@link #atCall} found, and gives the term that it stands for.
     *
     * @param body the rule for the body of a def: the loosest one of the sort
     */
    public <R extends CalculusTerm> R call(Class<R> sort, Supplier<R> body) {
        TextSpan start = mark();
        Encoding encoding = encoding();
        String word = word("a term");
        Object meaning = meaning(word);
        CalculusTerm term;
        try {
            if (encoding != null) {
                term = nested(() -> encode(encoding, start));
            } else if (meaning instanceof TextSpan nil) {
                term = within(nil, body);
            } else if (meaning instanceof CalculusTerm argument) {
                term = argument;
            } else {
                term = nested(() -> expand(definition(word, start), start, body));
            }
            TermSize.of(term);
        } catch (TermLimitException e) {
            throw start.error("with '" + word + "' written out, " + e.getMessage());
        }
        if (!sort.isInstance(term)) {
            throw start.error("'" + word + "' stands for a kind of term that cannot be used here");
        }
        return sort.cast(term);
    }

    /**
     * Reads the body of a def by itself, with nothing in scope but its parameters. A recursive def is read this way.
     *
     * @param body is given the names of the small parameters
     */
    public <R> R definitionBody(Definition definition, Function<List<Name>, R> body) {
        R result = nested(() -> {
            scope = null;
            List<Name> parameters = new ArrayList<>();
            for (String parameter : definition.parameters()) {
                if (Character.isUpperCase(parameter.charAt(0))) {
                    scope = new Scope(parameter, NIL, expanding.size(), scope);
                } else {
                    parameters.add(bind(Name.fresh(parameter)));
                }
            }
            return within(definition.body(), () -> body.apply(parameters));
        });
        definitions.markUsed(definition.name());
        return result;
    }

    /** Reads a whole term of the file's calculus or, if it calls an encoding, of that encoding's target. */
    public ParsedTerm<?> anyTerm() {
        return anyTerm(fileGrammar);
    }

    /** As {@link #anyTerm()}, but tries another grammar first. */
    public ParsedTerm<?> anyTerm(Grammar<?> preferred) {
        Set<Grammar<?>> candidates = new LinkedHashSet<>(List.of(preferred, fileGrammar));
        encodings.forEach(encoding -> candidates.add(encoding.target()));
        TextSpan start = mark();
        Grammar<?> outerTarget = firstTarget;
        InputException furthest = null;
        long most = -1;
        for (Grammar<?> candidate : candidates) {
            reset(start);
            firstTarget = null;
            long before = consumed();
            boolean needsEncoding = !candidate.equals(preferred) && !candidate.equals(fileGrammar);
            try {
                CalculusTerm term = read(candidate);
                if (firstTarget != null || !needsEncoding) {
                    Grammar<?> found = firstTarget == null ? candidate : firstTarget;
                    return ParsedTerm.of(found, term);
                }
            } catch (InputException e) {
                if (consumed() - before > most && (firstTarget != null || !needsEncoding)) {
                    most = consumed() - before;
                    furthest = e;
                }
                if (definitions.isPastLimit()) {
                    throw e;
                }
            } finally {
                firstTarget = outerTarget;
            }
        }
        throw furthest == null ? start.error("this is no term") : furthest;
    }

    /** Reads the second term of a claim, which must be of the same calculus as the first. */
    public <T extends CalculusTerm> T termOf(Grammar<T> wanted) {
        TextSpan start = mark();
        ParsedTerm<?> parsed = anyTerm(wanted);
        if (!wanted.sharesTermsWith(parsed.grammar())) {
            throw start.error("this is a term of %s, but one of %s is needed; only ~b and ~~b compare two calculi"
                    .formatted(parsed.grammar().name(), wanted.name()));
        }
        return wanted.termType().cast(parsed.term());
    }

    /** Reads a whole term by just this grammar, as an encoding reads its argument. */
    public <T extends CalculusTerm> T read(Grammar<T> wanted) {
        TextSpan start = mark();
        Grammar<?> outer = grammar;
        grammar = wanted;
        try {
            T term = nested(() -> wanted.read(this));
            TermSize.of(term);
            return term;
        } catch (TermLimitException e) {
            throw start.error(e.getMessage());
        } finally {
            grammar = outer;
        }
    }

    private @Nullable Encoding encoding() {
        for (Encoding encoding : encodings) {
            if (at(encoding.name()) && atWordBefore("(")) {
                return encoding;
            }
        }
        return null;
    }

    private CalculusTerm encode(Encoding encoding, TextSpan start) {
        if (!grammar.sharesTermsWith(encoding.target())) {
            throw start.error("%s gives a term of %s, which cannot be part of a term of %s"
                    .formatted(encoding.name(), encoding.target().name(), grammar.name()));
        }
        if (firstTarget == null) {
            firstTarget = encoding.target();
        }
        expect("(");
        CalculusTerm term = encoding.translate().read(this);
        expect(")");
        return term;
    }

    private Definition definition(String name, TextSpan start) {
        Definition definition = definitions.find(name);
        if (definition == null) {
            throw start.error("'" + name + "' is no def, and no variable that is bound here"
                    + SpellingSuggestions.hint(name, definitions.names()));
        }
        definitions.countWrittenOut(consumed() - counted);
        counted = consumed();
        if (definitions.isPastLimit()) {
            throw start.error("with its defs written out, the file is longer than the limit of 5,000,000 symbols");
        }
        return definition;
    }

    private CalculusTerm expand(Definition definition, TextSpan start, Supplier<? extends CalculusTerm> body) {
        List<Object> arguments = arguments(definition, start);
        if (!expanding.add(definition.name())) {
            throw start.error("'" + definition.name() + "' is defined in terms of itself, which a def cannot be here");
        }
        try {
            for (int i = 0; i < arguments.size(); i++) {
                scope = new Scope(definition.parameters().get(i), arguments.get(i), expanding.size(), scope);
            }
            CalculusTerm term = within(definition.body(), body);
            definitions.markUsed(definition.name());
            definitions.remember(new Definitions.Call(definition.name(), arguments, grammar, term));
            return term;
        } finally {
            expanding.remove(definition.name());
        }
    }

    private List<Object> arguments(Definition definition, TextSpan start) {
        List<String> parameters = definition.parameters();
        List<Object> arguments = new ArrayList<>();
        for (String parameter : parameters) {
            if (!accept(arguments.isEmpty() ? "(" : ",") || at(")")) {
                throw atEnd() || at(")") || arguments.isEmpty() ? wrongCount(definition, start) : expected("','");
            }
            arguments.add(grammar.readArgument(parameter, this));
        }
        if (!parameters.isEmpty() && !accept(")")) {
            throw at(",") ? wrongCount(definition, start) : expected("')'");
        }
        // After a def without parameters, a bracket may start something else, such as an argument in an application.
        Runnable back = bookmark();
        if (parameters.isEmpty() && accept("(") && !accept(")")) {
            back.run();
            suspect(() -> start.error("'" + definition.name() + "' takes no arguments"));
        }
        return arguments;
    }

    private static InputException wrongCount(Definition definition, TextSpan start) {
        int count = definition.parameters().size();
        String call = definition.name() + "(" + String.join(", ", definition.parameters()) + ")";
        return start.error(
                "'%s' takes %d argument%s, as in %s".formatted(definition.name(), count, count == 1 ? "" : "s", call));
    }

    private <R> R within(TextSpan text, Supplier<R> rule) {
        Runnable back = bookmark();
        reset(text);
        try {
            R result = rule.get();
            expectEnd();
            return result;
        } finally {
            back.run();
        }
    }
}
