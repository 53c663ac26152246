package org.klaim.calculi.internal.klaim;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.game.BarbedBisimilarity;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.At;
import org.klaim.calculi.internal.klaim.KlaimTerm.Link;
import org.klaim.calculi.internal.klaim.KlaimTerm.Net;
import org.klaim.calculi.internal.klaim.KlaimTerm.Part;
import org.klaim.calculi.internal.klaim.KlaimTerm.Site;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.syntax.Grammar;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;

/** One dialect of KLAIM as a calculus of the workbench. */
record KlaimCalculus(KlaimDialect dialect) implements Calculus<KlaimTerm> {
    @Override
    public String name() {
        return "the dialect " + dialect;
    }

    @Override
    public Class<KlaimTerm> termType() {
        return KlaimTerm.class;
    }

    @Override
    public KlaimTerm read(TermReader in) {
        return new KlaimParser(in, dialect).net();
    }

    /** The dialect was read before this calculus was made. */
    @Override
    public void readDeclaration(String keyword, TermReader in) {
        KlaimDialect.read(in);
    }

    @Override
    public void readUnusedDefinition(TermReader in) {
        new KlaimParser(in, dialect).anySort();
    }

    @Override
    public Object readArgument(String parameter, TermReader in) {
        KlaimParser parser = new KlaimParser(in, dialect);
        return Character.isUpperCase(parameter.charAt(0)) ? parser.anySort() : parser.nameOrVariable();
    }

    @Override
    public boolean allowsOpenDefinitions() {
        return true;
    }

    @Override
    public String print(KlaimTerm term, TermPrinter out) {
        return new KlaimPrinter(out).print(term);
    }

    /** A term that mixes dialects may still be one of muKLAIM. */
    @Override
    public String header(KlaimTerm term) {
        if (dialect.problemWithin(term) == null) {
            return "dialect " + dialect + "\n";
        }
        if (KlaimDialect.MU.problemWithin(term) == null) {
            return "dialect mu\n";
        }
        throw new IllegalArgumentException("this term mixes local and remote actions, so no one dialect can hold it");
    }

    @Override
    public List<Encoding> encodings() {
        return KlaimEncodings.ALL;
    }

    @Override
    public boolean sharesTermsWith(Grammar<?> other) {
        return equals(other)
                || (other instanceof KlaimCalculus(KlaimDialect theirs) && dialect.isWithinMu() && theirs.isWithinMu());
    }

    /** A def may stand for a process, which has a normal form only inside a net. */
    @Override
    public KlaimTerm normalize(KlaimTerm term) {
        return term instanceof Net || KlaimParser.isNet(term) ? NetBuilder.normalize(term) : term;
    }

    @Override
    public void reduce(KlaimTerm term, Reductions<KlaimTerm> out) {
        new KlaimRules(dialect, (Net) term).reduce(out);
    }

    @Override
    public KlaimTerm withoutGarbage(KlaimTerm term) {
        Net net = (Net) term;
        if (net.scope().names().isEmpty()) {
            return net;
        }
        KlaimRules rules = new KlaimRules(dialect, net);
        return new Net(GarbageCollector.collect(net.scope(), part -> anchor(part, rules), Link.class::isInstance));
    }

    private static @Nullable Name anchor(Part part, KlaimRules rules) {
        ScopedParts<Part> copy = KlaimRules.copyOf(part);
        if (copy != null) {
            return copy.parts().size() == 1 ? anchor(copy.parts().getFirst(), rules) : null;
        }
        return switch (part) {
            case Site site -> site.name();
            case At(Name node, Tuple tuple) -> node;
            case At process -> rules.waitsAt(process);
            default -> null;
        };
    }

    /** Each tuple of free names at a free node, and for any other tuple there just the node. */
    @Override
    public Set<String> barbs(KlaimTerm term) {
        Set<String> barbs = new TreeSet<>();
        exposedTuples(term, (node, tuple) -> {
            boolean writable = tuple.fields().stream()
                    .allMatch(field ->
                            field instanceof Actual actual && actual.name().isFree());
            barbs.add(node + (writable ? KlaimPrinter.tuple(tuple.fields()) : ""));
        });
        return barbs;
    }

    @Override
    public Set<String> comparedBarbs(KlaimTerm term) {
        Set<String> barbs = new TreeSet<>();
        exposedTuples(term, (node, tuple) -> barbs.add(node.text()));
        return barbs;
    }

    @Override
    public Predicate<KlaimTerm> readBarb(TermReader in) {
        KlaimParser parser = new KlaimParser(in, dialect);
        Name node = parser.name();
        Tuple wanted = in.at("<") ? Tuple.of(in.list("<", ">", parser::name)) : null;
        return term -> ((Net) term)
                .scope().parts().stream()
                        .anyMatch(part -> part instanceof At(Name at, Tuple tuple)
                                && at.equals(node)
                                && (wanted == null || wanted.equals(tuple)));
    }

    private static void exposedTuples(KlaimTerm term, BiConsumer<Name, Tuple> visit) {
        ScopedParts<Part> net = ((Net) term).scope();
        for (Part part : net.parts()) {
            if (part instanceof At(Name node, Tuple tuple) && node.isFree()) {
                visit.accept(node, tuple);
            }
        }
    }

    @Override
    public @Nullable ClaimCheck readClaim(KlaimTerm subject, TermReader in) {
        ContextMoves<KlaimTerm> context = new NetContextMoves(dialect);
        TextSpan operator = in.mark();
        boolean weak = in.accept("~~");
        if (weak || in.accept("~")) {
            KlaimTerm other = in.termOf(this);
            return dialect.hasEnvironments()
                    ? budget -> withoutGame(subject, other, weak, true, budget)
                    : LabelledBisimulation.claim(this, context, subject, other, weak);
        }
        if (dialect.hasEnvironments() && in.accept("<=may")) {
            KlaimTerm other = in.termOf(this);
            MayTesting.requireNoTest(context.beside(subject, other), operator);
            return budget -> withoutGame(subject, other, true, false, budget);
        }
        if (dialect.hasEnvironments() && in.accept("passes")) {
            KlaimParser.requireOneEnvironmentEach(context.beside(subject, in.termOf(this)), operator);
            in.reset(operator);
        }
        return MayTesting.readClaim(this, context, subject, in);
    }

    /** KLAIM itself has no labelled rules, so only congruence proves, and only a closed difference refutes. */
    private ClaimAnswer withoutGame(KlaimTerm left, KlaimTerm right, boolean weak, boolean barbed, WorkBudget budget) {
        TermSpace<KlaimTerm> space =
                new TermSpace<>(this, weak ? this::withoutGarbage : UnaryOperator.identity(), budget);
        if (space.form(left) == space.form(right)) {
            return ClaimAnswer.holds("the terms have the same normal form");
        }
        if (barbed) {
            ClaimAnswer closed = BarbedBisimilarity.decide(
                    new TermInCalculus<>(this, left), new TermInCalculus<>(this, right), weak, budget);
            if (!closed.holds()) {
                return closed;
            }
        }
        return ClaimAnswer.open("the dialect klaim has no labelled rules, so only congruent nets are proved alike;"
                + " compare their images under to_mu");
    }

    @Override
    public String toKlaim(KlaimTerm term) {
        return new KlaimProgramWriter(dialect).write(NetBuilder.normalize(term));
    }
}
