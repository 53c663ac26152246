package org.klaim.calculi.internal.abc;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.klaim.calculi.internal.abc.AbcExpression.Literal;
import org.klaim.calculi.internal.abc.AbcPredicate.Truth;
import org.klaim.calculi.internal.abc.AbcPredicateParser.Position;
import org.klaim.calculi.internal.abc.AbcProcess.Choice;
import org.klaim.calculi.internal.abc.AbcProcess.Parallel;
import org.klaim.calculi.internal.abc.AbcProcess.Receive;
import org.klaim.calculi.internal.abc.AbcProcess.RecursiveCall;
import org.klaim.calculi.internal.abc.AbcProcess.Send;
import org.klaim.calculi.internal.abc.AbcProcess.Update;
import org.klaim.calculi.internal.abc.AbcProcess.When;
import org.klaim.calculi.internal.abc.AbcSystem.Component;
import org.klaim.calculi.internal.abc.AbcSystem.Composition;
import org.klaim.calculi.internal.abc.AbcSystem.Restriction;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;
import org.klaim.internal.text.InputException;

/** Reads the systems and processes of AbC. */
final class AbcParser {
    private final TermReader in;
    private final RecursiveDefinitions<AbcProcess> recursive;

    AbcParser(TermReader in, RecursiveDefinitions<AbcProcess> recursive) {
        this.in = in;
        this.recursive = recursive;
    }

    /** A system or a process, as the body of a def may be. If it is neither, the error that comes later is told. */
    AbcTerm systemOrProcess() {
        TextSpan start = in.mark();
        try {
            return process();
        } catch (InputException asProcess) {
            in.reset(start);
            try {
                return system();
            } catch (InputException asSystem) {
                if (asSystem.place().equals(start.error("").place())) {
                    throw asProcess;
                }
                throw Stream.of(asProcess, asSystem)
                        .max(Comparator.<InputException>comparingInt(
                                        error -> error.place().line())
                                .thenComparingInt(error -> error.place().column()))
                        .orElseThrow();
            }
        }
    }

    AbcSystem system() {
        List<AbcSystem> members = in.separated("|", () -> in.nested(this::part));
        return members.size() == 1 ? members.getFirst() : new Composition(members);
    }

    private AbcSystem part() {
        if (in.at("{")) {
            return new Component(attributes(), bracketed("[", "]", this::process));
        } else if (in.at("inward") || in.at("outward")) {
            boolean inward = in.word("a restriction").equals("inward");
            return new Restriction(inward, read(Position.RESTRICTION).guard(), bracketed("[", "]", this::system));
        } else if (in.accept("0")) {
            return new Composition(List.of());
        } else if (in.atCall()) {
            return in.call(AbcSystem.class, this::system);
        } else if (in.at("(")) {
            return bracketed("(", ")", this::system);
        }
        throw in.expected("a system, such as {a = 1}[P]; a process runs only inside a component");
    }

    private AttributeEnvironment attributes() {
        Map<String, Object> values = new TreeMap<>();
        Set<String> exposed = new TreeSet<>();
        Set<String> listed = new HashSet<>();
        in.list("{", "}", () -> {
            boolean isPrivate = !in.atWordBefore("=") && in.accept("private");
            if (listed.contains(in.peekWord())) {
                throw in.error("the attribute '" + in.peekWord() + "' is listed twice; remove one");
            }
            String name = read(Position.OWN).attributeName();
            listed.add(name);
            if (!isPrivate) {
                exposed.add(name);
            }
            // A variable here is the parameter of a def that nothing calls.
            if (in.accept("=") && read(Position.OWN).argument() instanceof Literal(Object value)) {
                values.put(name, value);
            }
            return name;
        });
        return new AttributeEnvironment(values, exposed);
    }

    AbcProcess process() {
        List<AbcProcess> members = in.separated("|", () -> {
            List<AbcProcess> options = in.separated("+", this::prefix);
            return options.size() == 1 ? options.getFirst() : new Choice(options);
        });
        return members.size() == 1 ? members.getFirst() : new Parallel(members);
    }

    private AbcProcess prefix() {
        return in.nested(() -> {
            if (in.accept("send")) {
                List<AbcExpression> values = in.list("(", ")", read(Position.OWN)::expression);
                return new Send(values, address(Position.SEND), updates(), continuation());
            } else if (in.accept("recv")) {
                return new Receive(distinctVariables(in), address(Position.RECEIVE), updates(), continuation());
            } else if (in.accept("tau")) {
                return new Send(List.of(), Truth.FALSE, updates(), continuation());
            } else if (in.accept("when")) {
                return new When(read(Position.OWN).guard(), prefix());
            } else if (in.accept("0")) {
                return Parallel.NIL;
            } else if (RecursiveDefinitions.atCall(in)) {
                return recursive.readCall(in, read(Position.OWN)::argument, this::process, RecursiveCall::new);
            } else if (in.atCall()) {
                return in.call(AbcProcess.class, this::process);
            } else if (in.at("(")) {
                return bracketed("(", ")", this::process);
            }
            throw in.expected("a process: send, recv, tau, when, 0 or a def");
        });
    }

    /** Reads {@code (x, y)}, and brings the variables into scope. */
    static List<Name> distinctVariables(TermReader in) {
        Set<String> seen = new HashSet<>();
        return in.list("(", ")", () -> {
            if (!seen.add(in.peekWord())) {
                throw in.error("the variable '" + in.peekWord() + "' is repeated; rename one");
            }
            return in.bindName();
        });
    }

    private AbcPredicate address(Position position) {
        if (!in.accept("@")) {
            throw in.expected("'@' and a predicate, as in @tt or @(role == \"a\")");
        }
        return read(position).guard();
    }

    private List<Update> updates() {
        return !in.at("[")
                ? List.of()
                : in.list("[", "]", () -> {
                    if (in.atWordBefore(".") && in.accept("this")) {
                        in.expect(".");
                    }
                    String attribute = read(Position.OWN).attributeName();
                    in.expect(":=");
                    return new Update(attribute, read(Position.OWN).expression());
                });
    }

    private AbcProcess continuation() {
        return in.accept(".") ? prefix() : Parallel.NIL;
    }

    private <R> R bracketed(String open, String close, Supplier<R> inside) {
        in.expect(open);
        R result = inside.get();
        in.expect(close);
        return result;
    }

    private AbcPredicateParser read(Position position) {
        return new AbcPredicateParser(in, position);
    }
}
