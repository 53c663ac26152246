package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.kell.KellPattern.Place;
import org.klaim.calculi.internal.kell.KellTerm.Kell;
import org.klaim.calculi.internal.kell.KellTerm.Message;
import org.klaim.calculi.internal.kell.KellTerm.ProcessVariable;
import org.klaim.calculi.internal.kell.KellTerm.Replicated;
import org.klaim.calculi.internal.kell.KellTerm.Scope;
import org.klaim.calculi.internal.kell.KellTerm.Trigger;
import org.klaim.calculi.internal.kell.PatternSlot.AnyProcess;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;

/**
 * Expands replicated triggers, and recognizes them again for printing. {@code !{p}. P} is short for {@code new t. (Y |
 * t<Y>)}, where {@code Y} is {@code {p | t<Z>}. (P | Z | t<Z>)} (section 2).
 */
final class ReplicatedTriggers {
    private ReplicatedTriggers() {}

    /** The trigger {@code Y}, which takes a copy of itself from a channel. */
    static Trigger selfRenewing(Trigger trigger, Name channel) {
        ProcessVariable copy = new ProcessVariable(Name.fresh("Z"));
        List<Name> binders = new ArrayList<>(trigger.binders());
        binders.add(copy.name());
        List<KellPattern> join = new ArrayList<>(trigger.join());
        join.add(takes(channel, copy.name()));
        return new Trigger(
                binders, join, Scope.parallel(List.of(trigger.body(), copy, new Message(channel, List.of(copy)))));
    }

    /** The pattern with which a normal trigger takes a copy of itself; null if it has none. */
    static @Nullable KellPattern renewal(Trigger trigger) {
        List<KellTerm> body = trigger.body().parts();
        for (KellPattern pattern : trigger.join()) {
            if (pattern.slots().size() == 1
                    && pattern.slots().getFirst() instanceof AnyProcess(Name variable)
                    && pattern.equals(takes(pattern.name(), variable))
                    && trigger.join().size() > 1
                    && body.containsAll(renewing(pattern.name(), variable))) {
                return pattern;
            }
        }
        return null;
    }

    /**
     * A congruent term with {@code !} for each restriction of the scope that only serves a replicated trigger.
     *
     * @param sharing whether restrictions cross kells, so that the trigger may be inside one
     */
    static Scope fold(Scope scope, boolean sharing) {
        Map<Name, Integer> occurrences = new HashMap<>();
        scope.names().forEach(name -> occurrences.put(name, 0));
        scope.parts()
                .forEach(part -> FreeNames.forEach(part, name -> occurrences.computeIfPresent(name, (n, c) -> c + 1)));
        // The channel stands twice in each Y, and once in the message around the second.
        occurrences.values().removeIf(count -> count != 5);
        return occurrences.isEmpty() ? scope : fold(scope, occurrences.keySet(), sharing);
    }

    private static Scope fold(KellTerm level, Set<Name> channels, boolean sharing) {
        List<KellTerm> parts = new ArrayList<>(level.parts());
        for (int i = 0; i < parts.size(); i++) {
            if (sharing && parts.get(i) instanceof Kell(Name name, KellTerm content, KellTerm next)) {
                parts.set(i, new Kell(name, content.names().isEmpty() ? fold(content, channels, true) : content, next));
            } else if (parts.get(i) instanceof Trigger trigger) {
                KellPattern renewal = renewal(trigger);
                int stored = renewal != null && channels.contains(renewal.name())
                        ? indexOfCopy(parts, renewal.name(), trigger)
                        : -1;
                Trigger plain = renewal == null || stored < 0 ? null : without(trigger, renewal);
                if (plain != null) {
                    parts.set(i, new Replicated(plain));
                    parts.set(stored, Scope.NIL);
                }
            }
        }
        parts.removeIf(part -> part.parts().isEmpty());
        return new Scope(level.names(), parts);
    }

    private static int indexOfCopy(List<KellTerm> parts, Name channel, Trigger trigger) {
        for (int i = 0; i < parts.size(); i++) {
            if (parts.get(i) instanceof Message message && message.name().equals(channel)) {
                return CanonicalForms.same(message, new Message(channel, List.of(trigger))) ? i : -1;
            }
        }
        return -1;
    }

    /** The trigger without its renewal; null if the rest of it uses the copy too. */
    private static @Nullable Trigger without(Trigger trigger, KellPattern renewal) {
        Name copy = ((AnyProcess) renewal.slots().getFirst()).variable();
        List<Name> binders = new ArrayList<>(trigger.binders());
        binders.remove(copy);
        List<KellPattern> join = new ArrayList<>(trigger.join());
        join.remove(renewal);
        List<KellTerm> body = new ArrayList<>(trigger.body().parts());
        renewing(renewal.name(), copy).forEach(body::remove);
        Trigger plain = new Trigger(binders, join, new Scope(trigger.body().names(), body));
        Set<Name> free = FreeNames.of(plain);
        boolean hidden = trigger.body().names().contains(renewal.name());
        return hidden || free.contains(copy) || free.contains(renewal.name()) ? null : plain;
    }

    private static KellPattern takes(Name channel, Name variable) {
        return new KellPattern(Place.LOCAL, channel, List.of(new AnyProcess(variable)));
    }

    private static List<KellTerm> renewing(Name channel, Name variable) {
        ProcessVariable copy = new ProcessVariable(variable);
        return List.of(copy, new Message(channel, List.of(copy)));
    }
}
