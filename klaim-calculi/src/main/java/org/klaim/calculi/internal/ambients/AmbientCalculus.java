package org.klaim.calculi.internal.ambients;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Normal;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Name;

/** What the three ambient calculi have in common: normal forms, reductions, barbs and errors. */
abstract class AmbientCalculus implements Calculus<AmbientTerm> {
    final AmbientNormalizer normalizer;
    final AmbientTypePrinter types;

    /** Prints without the names of defs, for messages. */
    final AmbientPrinter printer;

    private final KindErrors errors;

    AmbientCalculus(AmbientNormalizer.ExtraLaw law, RightsDeclarations declared, Predicate<Name> isGroup) {
        normalizer = new AmbientNormalizer(law);
        types = new AmbientTypePrinter(declared.types());
        printer = new AmbientPrinter(types, new TermPrinter());
        errors = new KindErrors(isGroup, printer);
    }

    /** A calculus whose messages cannot be groups. */
    AmbientCalculus(AmbientNormalizer.ExtraLaw law) {
        this(law, new RightsDeclarations(), name -> false);
    }

    @Override
    public final Class<AmbientTerm> termType() {
        return AmbientTerm.class;
    }

    @Override
    public final String print(AmbientTerm term, TermPrinter out) {
        return new AmbientPrinter(types, out).process(term);
    }

    @Override
    public final AmbientTerm normalize(AmbientTerm term) {
        return normalizer.of(term);
    }

    @Override
    public final void reduce(AmbientTerm term, Reductions<AmbientTerm> out) {
        Normal normal = (Normal) term;
        rules(out.forms())
                .forEachRedex(
                        normal, redex -> out.add(redex.rule(), () -> redex.describe(printer), after(normal, redex)));
    }

    @Override
    public final Set<String> barbs(AmbientTerm term) {
        Set<String> barbs = new TreeSet<>();
        for (AmbientTerm part : ((Normal) term).parts()) {
            if (part instanceof Ambient ambient
                    && ambient.name() instanceof Word(Name name)
                    && name.isFree()
                    && errors.of(part).isEmpty()) {
                barbs.add(name.text());
            }
        }
        return barbs;
    }

    /** Reads a path of names, {@code a/b/c}. */
    @Override
    public final Predicate<AmbientTerm> readBarb(TermReader in) {
        List<Name> path = in.separated("/", in::name);
        return term -> holds(((Normal) term).parts(), path);
    }

    @Override
    public boolean lacksClaim(String operator) {
        return false;
    }

    @Override
    public final Optional<String> error(AmbientTerm term) {
        return errors.first(((Normal) term).parts());
    }

    final AmbientRules rules(CanonicalForms forms) {
        return new AmbientRules(normalizer, errors, forms);
    }

    final Normal after(Normal term, AmbientRedex redex) {
        return normalizer.of(term.names(), redex.result().get());
    }

    final TermInCalculus<AmbientTerm> shown(AmbientTerm term) {
        return new TermInCalculus<>(this, term);
    }

    private boolean holds(List<AmbientTerm> parts, List<Name> path) {
        return path.isEmpty()
                || parts.stream()
                        .anyMatch(part -> part instanceof Ambient ambient
                                && ambient.name().equals(new Word(path.getFirst()))
                                && errors.of(part).isEmpty()
                                && holds(ambient.content(), path.subList(1, path.size())));
    }
}
