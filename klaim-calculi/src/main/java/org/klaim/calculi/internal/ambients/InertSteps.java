package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.klaim.calculi.internal.ambients.AmbientHeader.Mobility;
import org.klaim.calculi.internal.ambients.AmbientMessage.Move;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Normal;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.calculi.internal.term.TermSize;

/** Takes the steps of M3 that nothing can disable or see (Theorem 5, mended), which keeps a term weakly congruent. */
final class InertSteps implements UnaryOperator<AmbientTerm> {
    private final AmbientCalculus calculus;
    private final AmbientRules rules;
    private final WorkBudget budget;

    InertSteps(AmbientCalculus calculus, WorkBudget budget) {
        this.calculus = calculus;
        this.budget = budget;
        rules = calculus.rules(new CanonicalForms());
    }

    /** Each inert step uses up a prefix, so they come to an end. */
    @Override
    public AmbientTerm apply(AmbientTerm normal) {
        Normal term = (Normal) normal;
        while (!term.names().isEmpty()) {
            budget.spend(TermSize.of(term));
            List<AmbientRedex> redexes = new ArrayList<>();
            rules.forEachRedex(term, redexes::add);
            Normal before = term;
            Optional<AmbientRedex> inert =
                    redexes.stream().filter(redex -> isInert(redex, before)).findFirst();
            if (inert.isEmpty()) {
                break;
            }
            term = calculus.after(term, inert.get());
        }
        return term;
    }

    private static boolean isInert(AmbientRedex redex, Normal term) {
        Ambient source = redex.source();
        Ambient target = redex.target();
        if (source == null
                || target == null
                || target.header() != Mobility.STILL
                || redex.actor().replicated()) {
            return false;
        }
        return switch (((Move) ((Exercise) redex.actor().prefix()).capability()).verb()) {
            case OUT ->
                source.content().stream()
                                        .filter(part -> !(part instanceof Ambient))
                                        .count()
                                == 1
                        && isPrivate(source, term)
                        && uses(source.name(), term) == 1;
            case TO ->
                source.header() == Mobility.STILL
                        && isPrivate(target, term)
                        && uses(target.name(), term) == 1 + movesTo(target.name(), term);
            default -> false;
        };
    }

    private static boolean isPrivate(Ambient ambient, Normal term) {
        return term.names().contains(((Word) ambient.name()).name());
    }

    private static long uses(AmbientMessage name, Normal term) {
        return Subterms.of(term).stream().filter(name::equals).count();
    }

    private static long movesTo(AmbientMessage name, Normal term) {
        return Subterms.of(term).stream()
                .filter(part -> part instanceof Move move && move.target().equals(name))
                .count();
    }
}
