package org.klaim.calculi.internal.abc;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.syntax.Definitions.Definition;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ReadableNames;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.calculi.internal.term.TermPartVisitor;
import org.klaim.calculi.internal.term.TermSize;

/**
 * The recursive defs that a file has called. Other defs are written out where they are called; these stay calls, and
 * are opened when they come to run. Not thread-safe.
 *
 * @param <P> a process
 */
final class RecursiveDefinitions<P extends CalculusTerm> {
    /** The body of a def, under its parameters. */
    record Abstraction<P extends CalculusTerm>(List<Name> parameters, P body) implements CalculusTerm {
        @Override
        public Abstraction<P> rebuild(TermPartVisitor parts) {
            return new Abstraction<>(parameters.stream().map(parts::bind).toList(), parts.term(body));
        }
    }

    private final Function<P, Stream<String>> unguardedCalls;
    private final Function<CalculusTerm, @Nullable String> callee;
    private final Map<String, Abstraction<P>> bodies = new LinkedHashMap<>();
    private final Set<String> reading = new HashSet<>();

    /**
     * Defs of a calculus with these two views of its calls.
     *
     * @param unguardedCalls the defs that a process calls under no action
     * @param callee the def that a record calls; null if it is no call
     */
    RecursiveDefinitions(Function<P, Stream<String>> unguardedCalls, Function<CalculusTerm, @Nullable String> callee) {
        this.unguardedCalls = unguardedCalls;
        this.callee = callee;
    }

    /** Whether a call of a recursive def comes next. */
    static boolean atCall(TermReader in) {
        return in.atCapitalWord()
                && in.meaning(in.peekWord()) == null
                && in.definitions().isRecursive(in.peekWord());
    }

    /** Reads such a call, and the def's body if this is its first. */
    <A> P readCall(TermReader in, Supplier<A> argument, Supplier<P> body, BiFunction<String, List<A>, P> call) {
        TextSpan start = in.mark();
        Definition definition = Objects.requireNonNull(in.definitions().find(in.word("a def")));
        String name = definition.name();
        if (definition.parameters().stream().anyMatch(parameter -> Character.isUpperCase(parameter.charAt(0)))) {
            throw start.error("'" + name + "' is recursive, so its parameters cannot be processes");
        }
        List<A> arguments = in.at("(") ? in.list("(", ")", argument) : List.of();
        if (arguments.size() != definition.parameters().size()) {
            throw start.error("'%s' takes %s, as in %s(%s)"
                    .formatted(
                            name,
                            ClaimAnswer.count(definition.parameters().size(), "argument"),
                            name,
                            String.join(", ", definition.parameters())));
        }
        if (!bodies.containsKey(name) && reading.add(name)) {
            read(in, definition, body);
        }
        return call.apply(name, arguments);
    }

    private void read(TermReader in, Definition definition, Supplier<P> body) {
        Set<String> before = Set.copyOf(bodies.keySet());
        boolean accepted = false;
        try {
            // Inside the reading, since a def that was read without an error is not looked at again.
            in.definitionBody(definition, parameters -> define(definition, new Abstraction<>(parameters, body.get())));
            accepted = true;
        } finally {
            reading.remove(definition.name());
            if (!accepted) {
                // The text may yet be read by another rule, and the defs that were read meanwhile may call this one.
                bodies.keySet().stream().filter(name -> !before.contains(name)).forEach(in.definitions()::markUnused);
                bodies.keySet().retainAll(before);
            }
        }
    }

    private Abstraction<P> define(Definition definition, Abstraction<P> read) {
        TermSize.of(read);
        bodies.put(definition.name(), read);
        if (callsItselfUnguarded(definition.name())) {
            throw definition
                    .body()
                    .error("'" + definition.name() + "' calls itself before any action; put one before the call");
        }
        return read;
    }

    private boolean callsItselfUnguarded(String name) {
        Set<String> reached = new HashSet<>();
        Deque<String> pending = new ArrayDeque<>(List.of(name));
        while (!pending.isEmpty()) {
            Abstraction<P> known = bodies.get(pending.remove());
            if (known != null) {
                unguardedCalls.apply(known.body).filter(reached::add).forEach(pending::add);
            }
        }
        return reached.contains(name);
    }

    /** Adds a def that an encoding has made. */
    void add(String name, Abstraction<P> definition) {
        bodies.putIfAbsent(name, definition);
    }

    Abstraction<P> get(String name) {
        return Objects.requireNonNull(bodies.get(name));
    }

    /** The defs that some terms call, directly or through others. */
    Map<String, Abstraction<P>> calledBy(List<? extends CalculusTerm> terms) {
        Map<String, Abstraction<P>> called = new LinkedHashMap<>();
        Deque<CalculusTerm> pending = new ArrayDeque<>(terms);
        while (!pending.isEmpty()) {
            for (CalculusTerm subterm : Subterms.of(pending.remove())) {
                String name = callee.apply(subterm);
                if (name != null && called.putIfAbsent(name, get(name)) == null) {
                    pending.add(get(name));
                }
            }
        }
        return called;
    }

    /** Every record of some terms, and of the defs that they call. */
    List<CalculusTerm> subterms(List<? extends CalculusTerm> terms) {
        return Stream.concat(terms.stream(), calledBy(terms).values().stream())
                .flatMap(term -> Subterms.of(term).stream())
                .toList();
    }

    /** The declarations that a term needs before it, to make a file. */
    String declarations(CalculusTerm term, Function<P, String> print) {
        StringBuilder text = new StringBuilder();
        calledBy(List.of(term)).forEach((name, definition) -> {
            Abstraction<P> readable = ReadableNames.of(definition);
            text.append("def "
                    + call(name, readable.parameters.stream().map(Name::text).toList()) + " = "
                    + print.apply(readable.body) + "\n");
        });
        return text.toString();
    }

    /** The text of a call. */
    static String call(String name, List<String> arguments) {
        return arguments.isEmpty() ? name : name + "(" + String.join(", ", arguments) + ")";
    }
}
