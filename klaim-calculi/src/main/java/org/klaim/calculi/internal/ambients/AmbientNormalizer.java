package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.klaim.calculi.internal.ambients.AmbientMessage.Path;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.New;
import org.klaim.calculi.internal.ambients.AmbientTerm.NewGroups;
import org.klaim.calculi.internal.ambients.AmbientTerm.Normal;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.ambients.AmbientTerm.Placeholder;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.calculi.internal.term.TermSize;

/** Brings terms to the normal form that decides structural congruence. It reuses every record that does not change. */
final class AmbientNormalizer {
    /** The laws that only one of the calculi has. */
    enum ExtraLaw {
        /** {@code in n. new m. P == new m. in n. P}. */
        NEW_PASSES_PREFIX,
        /** {@code new n. n[] == 0}. */
        EMPTY_PRIVATE_AMBIENT_IS_NIL,
        NONE
    }

    private final ExtraLaw law;

    AmbientNormalizer(ExtraLaw law) {
        this.law = law;
    }

    boolean newPassesPrefix() {
        return law == ExtraLaw.NEW_PASSES_PREFIX;
    }

    Normal of(AmbientTerm term) {
        return term instanceof Normal normal ? normal : of(List.of(), List.of(term));
    }

    /** The normal form of any parts under restrictions, which keep their names. */
    Normal of(List<Name> restricted, List<AmbientTerm> parts) {
        List<Name> names = new ArrayList<>(restricted);
        ScopedParts<AmbientTerm> scope = new ScopedParts<>(names, level(parts, names));
        if (law == ExtraLaw.EMPTY_PRIVATE_AMBIENT_IS_NIL && !names.isEmpty()) {
            Map<Name, Integer> occurrences = occurrences(scope.parts());
            List<Name> single = names.stream()
                    .filter(name -> occurrences.getOrDefault(name, 0) == 1)
                    .toList();
            scope = new ScopedParts<>(names, withoutEmpty(scope.parts(), new HashSet<>(single)));
        }
        return new Normal(scope.withoutUnusedNames());
    }

    /** The normal form of a term whose normal subterms a substitution may have spoilt. */
    Normal afresh(AmbientTerm term) {
        return of((AmbientTerm) withoutNormalForms(term));
    }

    /** How often each name is free in some parts. */
    static Map<Name, Integer> occurrences(List<AmbientTerm> parts) {
        Map<Name, Integer> counts = new HashMap<>();
        parts.forEach(part -> FreeNames.forEach(part, name -> counts.merge(name, 1, Integer::sum)));
        return counts;
    }

    private static CalculusTerm withoutNormalForms(CalculusTerm term) {
        CalculusTerm inner = Subterms.map(term, AmbientNormalizer::withoutNormalForms);
        return inner instanceof Normal normal ? normal.plain() : inner;
    }

    /** The parts of one level of the tree. Their restrictions are lifted into {@code names}. */
    private List<AmbientTerm> level(List<AmbientTerm> terms, List<Name> names) {
        List<AmbientTerm> parts = new ArrayList<>(terms.size());
        terms.forEach(term -> spread(term, names, parts));
        TermSize.check(parts.size(), 0);
        return withoutCopies(parts);
    }

    private void spread(AmbientTerm term, List<Name> names, List<AmbientTerm> parts) {
        switch (term) {
            case Parallel parallel -> parallel.parts().forEach(part -> spread(part, names, parts));
            case New restriction -> {
                List<Name> restricted = new ArrayList<>();
                AmbientTerm body = restriction;
                for (; body instanceof New inner && !restricted.contains(inner.name()); body = inner.body()) {
                    restricted.add(inner.name());
                }
                spread(ScopedParts.lift(restricted, body, names), names, parts);
            }
            case NewGroups groups -> spread(groups.body(), names, parts);
            case Normal normal ->
                spread(
                        ScopedParts.<AmbientTerm>lift(normal.names(), new Parallel(normal.parts()), names),
                        names,
                        parts);
            case Ambient ambient -> parts.add(holding(ambient, level(ambient.content(), names)));
            case Guarded guarded -> parts.add(guarded(guarded, names));
            case Placeholder placeholder -> parts.add(placeholder);
        }
    }

    private Guarded guarded(Guarded guarded, List<Name> names) {
        if (guarded.prefix() instanceof Exercise(Path path)) {
            TermSize.check(0, path.steps().size());
            AmbientTerm next = guarded.next();
            for (AmbientMessage step :
                    path.steps().subList(1, path.steps().size()).reversed()) {
                next = of(Guarded.of(new Exercise(step), next));
            }
            return new Guarded(new Exercise(path.steps().getFirst()), next, guarded.replicated());
        }
        if (guarded.next() instanceof Normal next && (next.names().isEmpty() || !newPassesPrefix())) {
            return guarded;
        }
        return guarded.before(
                newPassesPrefix()
                        ? new Normal(new ScopedParts<>(List.of(), level(List.of(guarded.next()), names)))
                        : of(guarded.next()));
    }

    /** Without each {@code pre. P} that stands beside a congruent {@code !pre. P}. */
    private static List<AmbientTerm> withoutCopies(List<AmbientTerm> parts) {
        List<Guarded> servers = new ArrayList<>(0);
        for (AmbientTerm part : parts) {
            if (part instanceof Guarded guarded && guarded.replicated()) {
                servers.add(guarded);
            }
        }
        if (!servers.isEmpty()) {
            parts.removeIf(part -> part instanceof Guarded copy
                    && !copy.replicated()
                    && servers.stream().anyMatch(server -> isCopy(copy, server)));
        }
        return parts;
    }

    private static boolean isCopy(Guarded copy, Guarded server) {
        boolean samePrefix = copy.prefix() instanceof Input
                ? server.prefix() instanceof Input
                : copy.prefix().equals(server.prefix());
        return samePrefix && CanonicalForms.same(copy, Guarded.of(server.prefix(), server.next()));
    }

    private static List<AmbientTerm> withoutEmpty(List<AmbientTerm> parts, Set<Name> occurringOnce) {
        List<AmbientTerm> kept = new ArrayList<>(parts.size());
        for (AmbientTerm part : parts) {
            if (part instanceof Ambient ambient) {
                List<AmbientTerm> content = withoutEmpty(ambient.content(), occurringOnce);
                if (!(content.isEmpty() && ambient.name() instanceof Word(Name name) && occurringOnce.contains(name))) {
                    kept.add(holding(ambient, content));
                }
            } else {
                kept.add(part);
            }
        }
        return kept;
    }

    @SuppressWarnings("ReferenceEquality") // Canonical forms are remembered by identity.
    private static Ambient holding(Ambient ambient, List<AmbientTerm> content) {
        boolean same = content.size() == ambient.content().size();
        for (int i = 0; same && i < content.size(); i++) {
            same = content.get(i) == ambient.content().get(i);
        }
        return same ? ambient : ambient.holding(content);
    }
}
