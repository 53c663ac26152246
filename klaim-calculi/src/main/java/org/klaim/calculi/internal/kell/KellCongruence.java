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
            case Kell kell -> kell(kell, normalize(kell.content()));
            case Message message -> message(message);
            case Trigger trigger -> {
                KellTerm body = normalize(trigger.body());
                yield isSame(body, trigger.body()) ? trigger : new Trigger(trigger.binders(), trigger.join(), body);
            }
            default -> term;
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
            case Kell kell when sharing -> parts.add(kell(kell, withoutRestrictions(kell.content(), names)));
            default -> parts.add(normalize(term));
        }
    }

    private KellTerm withoutRestrictions(KellTerm content, List<Name> lifted) {
        if (content instanceof Scope scope && scope.isNormal() && scope.names().isEmpty()) {
            return content;
        }
        List<KellTerm> parts = new ArrayList<>();
        spread(content, lifted, parts);
        return close(List.of(), parts);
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

    private Kell kell(Kell kell, KellTerm content) {
        KellTerm next = normalize(kell.next());
        return isSame(content, kell.content()) && isSame(next, kell.next())
                ? kell
                : new Kell(kell.name(), content, next);
    }

    private Message message(Message message) {
        KellTerm next = normalize(message.next());
        boolean same = isSame(next, message.next());
        if (same && message.arguments().isEmpty()) {
            return message;
        }
        List<KellTerm> arguments = new ArrayList<>(message.arguments().size());
        for (KellTerm argument : message.arguments()) {
            arguments.add(normalize(argument));
            same &= isSame(arguments.getLast(), argument);
        }
        return same ? message : new Message(message.name(), arguments, next);
    }

    @SuppressWarnings("ReferenceEquality") // Canonical forms are remembered by identity, so it is worth keeping.
    private static boolean isSame(KellTerm a, KellTerm b) {
        return a == b;
    }
}
