package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.klaim.calculi.internal.kell.KellTerm.Kell;
import org.klaim.calculi.internal.kell.KellTerm.Mention;
import org.klaim.calculi.internal.kell.KellTerm.Message;
import org.klaim.calculi.internal.kell.KellTerm.Replicated;
import org.klaim.calculi.internal.kell.KellTerm.Scope;
import org.klaim.calculi.internal.kell.KellTerm.Trigger;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.calculi.internal.term.TermSize;

/**
 * Normal forms for structural congruence (Figure 4). At each level the restrictions stand outermost, and a level of
 * one unrestricted part is just that part. A subterm that is normal already stays the same object.
 *
 * @param sharing whether a restriction also leaves the kells around it
 */
record KellCongruence(boolean sharing) {
    KellTerm normalize(KellTerm term) {
        return switch (term) {
            case Scope scope when scope.isNormal() -> scope;
            case Scope scope -> level(new ArrayList<>(scope.names()), scope.parts());
            case Replicated replicated -> level(new ArrayList<>(), List.of(replicated));
            case Kell kell when sharing -> level(new ArrayList<>(), List.of(kell));
            default -> withNormalSubterms(term);
        };
    }

    private KellTerm level(List<Name> names, List<KellTerm> members) {
        List<KellTerm> parts = new ArrayList<>(members.size());
        members.forEach(member -> spread(member, names, parts));
        return close(names, parts);
    }

    /** Adds the normal parts of a term to those of a level, and its restrictions, under new names, to that level's. */
    private void spread(KellTerm term, List<Name> names, List<KellTerm> parts) {
        switch (term) {
            case Scope scope
            when !scope.names().isEmpty() ->
                spread(ScopedParts.lift(scope.names(), Scope.parallel(scope.parts()), names), names, parts);
            case Scope scope when scope.isNormal() -> parts.addAll(scope.parts());
            case Scope scope -> scope.parts().forEach(part -> spread(part, names, parts));
            case Replicated(Trigger trigger) -> {
                Name channel = Name.fresh("rep");
                KellTerm renewing = normalize(ReplicatedTriggers.selfRenewing(trigger, channel));
                // Each replication doubles those inside it.
                TermSize.of(renewing);
                names.add(channel);
                parts.addAll(List.of(renewing, new Message(channel, List.of(renewing))));
            }
            case Kell kell when sharing -> parts.add(withoutRestrictions(kell, names));
            default -> parts.add(normalize(term));
        }
    }

    @SuppressWarnings("ReferenceEquality") // Equals would cost a whole walk.
    private KellTerm withoutRestrictions(Kell kell, List<Name> lifted) {
        KellTerm content = kell.content();
        if (!(content instanceof Scope scope
                && scope.isNormal()
                && scope.names().isEmpty())) {
            List<KellTerm> parts = new ArrayList<>();
            spread(content, lifted, parts);
            content = close(List.of(), parts);
        }
        KellTerm next = normalize(kell.next());
        return content == kell.content() && next == kell.next() ? kell : new Kell(kell.name(), content, next);
    }

    private KellTerm withNormalSubterms(KellTerm term) {
        return (KellTerm) Subterms.map(term, part -> part instanceof KellTerm process ? normalize(process) : part);
    }

    /** Drops a repeated {@code 0{a}}, and each restricted name that no other part has (S.NU.NIL). */
    private static KellTerm close(List<Name> names, List<KellTerm> parts) {
        List<KellTerm> kept = new ArrayList<>(parts.size());
        Set<KellTerm> mentions = new LinkedHashSet<>();
        parts.forEach(part -> (part instanceof Mention ? mentions : kept).add(part));
        List<Name> used = new ScopedParts<>(names, kept).withoutUnusedNames().names();
        if (!mentions.isEmpty()) {
            Set<Name> dropped = new HashSet<>(names);
            used.forEach(dropped::remove);
            dropped.forEach(name -> mentions.remove(new Mention(name)));
            kept.addAll(mentions);
        }
        if (kept.isEmpty()) {
            return Scope.NIL;
        }
        return kept.size() == 1 && used.isEmpty() ? kept.getFirst() : new Scope(used, kept, true);
    }
}
