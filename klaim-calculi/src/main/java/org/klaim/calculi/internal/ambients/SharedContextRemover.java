package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.List;
import org.klaim.calculi.internal.ambients.AmbientHeader.Mobility;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.Normal;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.game.CommonComponents;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.calculi.internal.term.TermSize;

/** Finds the ways to remove a context that two terms share. A congruence holds of the terms if it holds of what is left. */
final class SharedContextRemover {
    private final AmbientNormalizer normalizer;
    private final TermSpace<AmbientTerm> space;

    SharedContextRemover(AmbientNormalizer normalizer, TermSpace<AmbientTerm> space) {
        this.normalizer = normalizer;
        this.space = space;
    }

    boolean areCongruent(Normal left, Normal right) {
        return form(left) == form(right);
    }

    /** The parallel parts that both have. Parts that share a private name count as one. */
    CommonComponents<AmbientTerm> components(Normal left, Normal right) {
        return new CommonComponents<>(space, units(left), units(right), this::form, Parallel::new);
    }

    /** {@code A} and {@code B}, of {@code n[A]} and {@code n[B]} or of {@code pre. A} and {@code pre. B}. */
    List<Pair<AmbientTerm>> inside(Normal left, Normal right) {
        if (left.parts().size() != 1 || right.parts().size() != 1) {
            return List.of();
        }
        AmbientTerm first = left.parts().getFirst();
        AmbientTerm second = right.parts().getFirst();
        if (first instanceof Ambient a
                && second instanceof Ambient b
                && a.name().equals(b.name())
                && isPublic(a.name())) {
            return List.of(pair(normalizer.of(left.names(), a.content()), normalizer.of(right.names(), b.content())));
        }
        if (first instanceof Guarded a
                && second instanceof Guarded b
                && !a.replicated()
                && !b.replicated()
                && !(a.prefix() instanceof Input)
                && a.prefix().equals(b.prefix())
                && isPublic(a.before(AmbientTerm.NIL))
                && (normalizer.newPassesPrefix()
                        || (left.names().isEmpty() && right.names().isEmpty()))) {
            return List.of(pair(
                    normalizer.of(left.names(), List.of(a.next())), normalizer.of(right.names(), List.of(b.next()))));
        }
        return List.of();
    }

    /** For each choice of a private name on each side, the terms with one new free name in their place. */
    List<Pair<AmbientTerm>> withOneNameOpened(Normal left, Normal right) {
        Name opened = Name.firstUnused("_n", FreeNames.of(left, right));
        List<Pair<AmbientTerm>> pairs = new ArrayList<>();
        for (Name first : left.names()) {
            for (Name second : right.names()) {
                // Names that are spelled alike most often play the same part.
                pairs.add(
                        first.text().equals(second.text()) ? 0 : pairs.size(),
                        pair(opened(left, first, opened), opened(right, second, opened)));
            }
        }
        return pairs;
    }

    private AmbientTerm opened(Normal term, Name name, Name free) {
        return normalizer.of(
                term.names(),
                List.of(new Substitution().with(name, free).<AmbientTerm>apply(new Parallel(term.parts()))));
    }

    private static boolean isPublic(CalculusTerm term) {
        return FreeNames.of(term).stream().allMatch(Name::isFree);
    }

    private static List<AmbientTerm> units(Normal term) {
        return term.scope().groups().stream().<AmbientTerm>map(Normal::new).toList();
    }

    private Pair<AmbientTerm> pair(AmbientTerm left, AmbientTerm right) {
        return new Pair<>(space.state(left), space.state(right));
    }

    /** The two sides may type one part differently, so the marks of still ambients do not count. */
    private int form(AmbientTerm normal) {
        space.budget().spend(TermSize.of(normal));
        return space.forms().of(unmarked(normal));
    }

    private static CalculusTerm unmarked(CalculusTerm term) {
        CalculusTerm inner = Subterms.map(term, SharedContextRemover::unmarked);
        return inner instanceof Ambient ambient ? ambient.with(Mobility.MAY_MOVE) : inner;
    }
}
