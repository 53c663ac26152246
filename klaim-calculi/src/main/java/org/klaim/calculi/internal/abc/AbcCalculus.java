package org.klaim.calculi.internal.abc;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.abc.AbcExpression.Literal;
import org.klaim.calculi.internal.abc.AbcExpression.ValueVariable;
import org.klaim.calculi.internal.abc.AbcPredicateParser.Position;
import org.klaim.calculi.internal.abc.AbcProcess.RecursiveCall;
import org.klaim.calculi.internal.abc.AbcRules.Broadcast;
import org.klaim.calculi.internal.claims.CalculusFileType;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Name;

/** AbC as a calculus of the workbench, for {@code .abc} files: its reductions, barbs and claims. */
public final class AbcCalculus implements Calculus<AbcTerm> {
    public static final List<CalculusFileType> FILE_TYPES =
            List.of(CalculusFileType.of("abc", AbcCalculus::new), CalculusFileType.of("bpi", BroadcastPiCalculus::new));

    final RecursiveDefinitions<AbcProcess> recursive = new RecursiveDefinitions<>(
            AbcNormalizer::unguardedCalls, term -> term instanceof RecursiveCall call ? call.name() : null);
    final PredicateSolver solver = new PredicateSolver();

    /** What {@code ~b} sees of a send: its predicate, up to equivalence. */
    private record Audience(AbcPredicate predicate, PredicateSolver solver) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Audience audience && solver.areEquivalent(predicate, audience.predicate);
        }

        @Override
        public int hashCode() {
            return Boolean.hashCode(Valuation.satisfies(Map.of(), predicate));
        }
    }

    @Override
    public String name() {
        return "AbC";
    }

    @Override
    public Class<AbcTerm> termType() {
        return AbcTerm.class;
    }

    @Override
    public AbcTerm read(TermReader in) {
        return new AbcParser(in, recursive).system();
    }

    @Override
    public void readUnusedDefinition(TermReader in) {
        new AbcParser(in, recursive).systemOrProcess();
    }

    @Override
    public Object readArgument(String parameter, TermReader in) {
        if (Character.isUpperCase(parameter.charAt(0))) {
            return new AbcParser(in, recursive).systemOrProcess();
        }
        AbcExpression argument = new AbcPredicateParser(in, Position.OWN).argument();
        return argument instanceof ValueVariable(Name name) ? name : argument;
    }

    @Override
    public String print(AbcTerm term, TermPrinter out) {
        return new AbcPrinter(out).print(term);
    }

    @Override
    public String header(AbcTerm term) {
        return recursive.declarations(term, body -> new TermPrinter().print(this, body));
    }

    @Override
    public AbcTerm normalize(AbcTerm term) {
        return switch (term) {
            case AbcSystem system -> new AbcNormalizer(recursive).system(system);
            case AbcProcess process -> new AbcNormalizer(recursive).process(process, true);
            default -> term;
        };
    }

    @Override
    public void reduce(AbcTerm term, Reductions<AbcTerm> out) {
        for (Broadcast send : new AbcRules(out.forms()).sends((AbcSystem) term)) {
            AbcMessage message = send.message();
            boolean silent = isSilent(message);
            for (AbcSystem result : send.results().get()) {
                out.add(
                        "Brd",
                        () -> AbcPrinter.attributes(message.sender()) + " sends " + AbcPrinter.message(message)
                                + (silent ? ", silently" : ""),
                        silent ? null : new Audience(message.predicate(), solver),
                        result);
            }
        }
    }

    @Override
    public String toKlaim(AbcTerm term) {
        return AbcToKlaim.write((AbcSystem) term, recursive);
    }

    /** Whether nothing can satisfy a message's predicate. */
    boolean isSilent(AbcMessage message) {
        return !solver.isSatisfiable(message.predicate());
    }

    @Override
    public Set<String> barbs(AbcTerm term) {
        return audible(term).map(AbcPrinter::message).collect(Collectors.toCollection(TreeSet::new));
    }

    /** None, since each barb is also a step, whose label is compared up to equivalence. */
    @Override
    public Set<String> comparedBarbs(AbcTerm term) {
        return Set.of();
    }

    private Stream<AbcMessage> audible(AbcTerm term) {
        return new AbcRules(new CanonicalForms())
                .sends((AbcSystem) term).stream().map(Broadcast::message).filter(message -> !isSilent(message));
    }

    @Override
    public Predicate<AbcTerm> readBarb(TermReader in) {
        if (!in.at("(") && !in.at("@")) {
            throw in.expected("a barb, such as (\"job\", _), @(role == \"a\") or both");
        }
        AbcPredicateParser parser = new AbcPredicateParser(in, Position.BARB);
        List<Optional<AbcExpression>> fields = in.at("(")
                ? in.list("(", ")", () -> in.accept("_") ? Optional.empty() : Optional.of(parser.argument()))
                : null;
        AbcPredicate predicate = in.accept("@") ? parser.guard() : null;
        return term -> audible(term)
                .anyMatch(message -> (fields == null || matches(fields, message.values()))
                        && (predicate == null
                                || solver.areEquivalent(
                                        new Valuation(Map.of(), Map.of(), List.of()).close(predicate),
                                        message.predicate())));
    }

    private static boolean matches(List<Optional<AbcExpression>> fields, List<Object> values) {
        return fields.size() == values.size()
                && IntStream.range(0, values.size())
                        .allMatch(i -> fields.get(i)
                                .map(new Literal(values.get(i))::equals)
                                .orElse(true));
    }

    @Override
    public @Nullable ClaimCheck readClaim(AbcTerm subject, TermReader in) {
        boolean weak = in.accept("~~");
        if (!weak && !in.accept("~")) {
            return null;
        }
        AbcTerm other = in.termOf(this);
        return budget -> BroadcastBisimulation.decide(
                this, new AbcContextMessages(this, subject, other), subject, other, weak, budget);
    }
}
