package org.klaim.calculi.internal.abc;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Choice;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Input;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Message;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Output;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Parallel;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.RecursiveCall;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Tau;
import org.klaim.calculi.internal.abc.RecursiveDefinitions.Abstraction;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.term.TermSize;

/**
 * The broadcast pi-calculus, for {@code .bpi} files. An output never waits, and every other part that has an input for
 * it must take it.
 */
final class BroadcastPiCalculus implements Calculus<BroadcastPiTerm> {
    final RecursiveDefinitions<BroadcastPiTerm> recursive = new RecursiveDefinitions<>(
            BroadcastPiCalculus::unguardedCalls, term -> term instanceof RecursiveCall call ? call.name() : null);

    private final AbcCalculus abc = new AbcCalculus();
    private final List<Encoding> encodings = List.of(
            new Encoding("to_abc", abc, in -> BroadcastPiToAbc.encode(in.read(this), recursive, abc.recursive)));

    @Override
    public String name() {
        return "the broadcast pi-calculus";
    }

    @Override
    public Class<BroadcastPiTerm> termType() {
        return BroadcastPiTerm.class;
    }

    @Override
    public List<Encoding> encodings() {
        return encodings;
    }

    @Override
    public BroadcastPiTerm read(TermReader in) {
        return new BroadcastPiSyntax(in, recursive).term();
    }

    @Override
    public String print(BroadcastPiTerm term, TermPrinter out) {
        return BroadcastPiSyntax.print(term, out);
    }

    @Override
    public String header(BroadcastPiTerm term) {
        return recursive.declarations(term, body -> new TermPrinter().print(this, body));
    }

    @Override
    public BroadcastPiTerm normalize(BroadcastPiTerm term) {
        return normalize(term, true);
    }

    private BroadcastPiTerm normalize(BroadcastPiTerm term, boolean running) {
        return switch (term) {
            case Parallel(List<BroadcastPiTerm> members) ->
                flat(members, running, BroadcastPiTerm::parts, Parallel::new);
            case Choice(List<BroadcastPiTerm> options) -> flat(options, running, BroadcastPiTerm::offers, Choice::new);
            case Output(Message message, BroadcastPiTerm next) -> new Output(message, normalize(next, false));
            case Input(Name channel, List<Name> variables, BroadcastPiTerm next) ->
                new Input(channel, variables, normalize(next, false));
            case Tau(BroadcastPiTerm next) -> new Tau(normalize(next, false));
            case RecursiveCall call
            when running -> {
                Abstraction<BroadcastPiTerm> definition = recursive.get(call.name());
                yield normalize(renamed(definition.body(), definition.parameters(), call.arguments()), true);
            }
            case RecursiveCall call -> call;
        };
    }

    private BroadcastPiTerm flat(
            List<BroadcastPiTerm> terms,
            boolean running,
            Function<BroadcastPiTerm, List<BroadcastPiTerm>> split,
            Function<List<BroadcastPiTerm>, BroadcastPiTerm> join) {
        List<BroadcastPiTerm> all = new ArrayList<>();
        terms.forEach(term -> all.addAll(split.apply(normalize(term, running))));
        all.removeIf(Parallel.NIL::equals);
        TermSize.check(all.size(), 0);
        return all.isEmpty() ? Parallel.NIL : all.size() == 1 ? all.getFirst() : join.apply(all);
    }

    private static BroadcastPiTerm renamed(BroadcastPiTerm term, List<Name> variables, List<Name> names) {
        Substitution substitution = new Substitution();
        for (int i = 0; i < names.size(); i++) {
            substitution.with(variables.get(i), names.get(i));
        }
        return substitution.apply(term);
    }

    private static Stream<String> unguardedCalls(BroadcastPiTerm term) {
        if (term instanceof Choice choice) {
            return choice.options().stream().flatMap(BroadcastPiCalculus::unguardedCalls);
        }
        return term instanceof RecursiveCall call ? Stream.of(call.name()) : Stream.empty();
    }

    @Override
    public void reduce(BroadcastPiTerm term, Reductions<BroadcastPiTerm> out) {
        sends(
                term,
                out.forms(),
                (message, result) -> out.add("Broadcast", () -> "sends " + message, message.channel(), result));
        List<BroadcastPiTerm> parts = term.parts();
        for (int i = 0; i < parts.size(); i++) {
            for (BroadcastPiTerm offer : parts.get(i).offers()) {
                if (offer instanceof Tau(BroadcastPiTerm next)) {
                    out.add("Tau", () -> "a silent step", new Parallel(Broadcasts.replaced(parts, i, next)));
                }
            }
        }
    }

    /** Visits each output, with each term that it leads to. */
    static void sends(BroadcastPiTerm term, CanonicalForms forms, BiConsumer<Message, BroadcastPiTerm> visit) {
        List<BroadcastPiTerm> parts = term.parts();
        for (int i = 0; i < parts.size(); i++) {
            for (BroadcastPiTerm offer : parts.get(i).offers()) {
                if (offer instanceof Output(Message message, BroadcastPiTerm next)) {
                    Broadcasts.outcomes(Broadcasts.replaced(reactions(parts, message), i, List.of(next)), forms)
                            .forEach(after -> visit.accept(message, new Parallel(after)));
                }
            }
        }
    }

    /** What each part may become: it takes one input for the message if it has any, and else stays. */
    static List<List<BroadcastPiTerm>> reactions(List<BroadcastPiTerm> parts, Message message) {
        List<List<BroadcastPiTerm>> all = new ArrayList<>();
        for (BroadcastPiTerm part : parts) {
            List<BroadcastPiTerm> received = new ArrayList<>();
            for (BroadcastPiTerm offer : part.offers()) {
                if (offer instanceof Input input
                        && input.channel().equals(message.channel())
                        && input.variables().size() == message.names().size()) {
                    received.add(renamed(input.next(), input.variables(), message.names()));
                }
            }
            all.add(received.isEmpty() ? List.of(part) : received);
        }
        return all;
    }

    @Override
    public Set<String> barbs(BroadcastPiTerm term) {
        return outputs(term).map(Message::toString).collect(Collectors.toCollection(TreeSet::new));
    }

    @Override
    public Set<String> comparedBarbs(BroadcastPiTerm term) {
        return outputs(term).map(message -> message.channel().text()).collect(Collectors.toCollection(TreeSet::new));
    }

    private static Stream<Message> outputs(BroadcastPiTerm term) {
        return term.parts().stream()
                .flatMap(part -> part.offers().stream())
                .flatMap(offer -> offer instanceof Output output ? Stream.of(output.message()) : Stream.empty());
    }

    @Override
    public Predicate<BroadcastPiTerm> readBarb(TermReader in) {
        Name channel = in.name();
        if (!in.at("<")) {
            return term -> comparedBarbs(term).contains(channel.text());
        }
        Message wanted = new Message(channel, in.list("<", ">", in::name));
        return term -> outputs(term).anyMatch(wanted::equals);
    }

    @Override
    public @Nullable ClaimCheck readClaim(BroadcastPiTerm subject, TermReader in) {
        boolean weak = in.accept("~~");
        if (!weak && !in.accept("~")) {
            return null;
        }
        BroadcastPiTerm other = in.termOf(this);
        return budget ->
                BroadcastBisimulation.decide(this, new BroadcastPiContext(recursive), subject, other, weak, budget);
    }
}
