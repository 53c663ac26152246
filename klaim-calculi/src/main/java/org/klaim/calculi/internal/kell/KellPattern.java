package org.klaim.calculi.internal.kell;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.kell.KellTerm.Kell;
import org.klaim.calculi.internal.kell.KellTerm.Message;
import org.klaim.calculi.internal.kell.KellTerm.Reference;
import org.klaim.calculi.internal.kell.KellTerm.Scope;
import org.klaim.calculi.internal.kell.KellTerm.Takeable;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** One pattern of a trigger's join, which takes one message, kell or reference. */
record KellPattern(Place place, Name name, List<PatternSlot> slots) implements CalculusTerm {
    /** What a pattern takes, and from where. */
    enum Place {
        /** A message beside the trigger. */
        LOCAL,
        /** A message beside the trigger's kell. */
        UP,
        /** A message directly inside a kell beside the trigger. */
        DOWN,
        /** A kell beside the trigger, whose content meets the one slot. */
        KELL,
        /** A reference beside the trigger. */
        REFERENCE;

        /** The part that is taken here, without a continuation. */
        Takeable part(Name name, List<KellTerm> arguments) {
            return switch (this) {
                case LOCAL, UP, DOWN -> new Message(name, arguments);
                case KELL -> new Kell(name, arguments.getFirst(), Scope.NIL);
                case REFERENCE -> new Reference(name);
            };
        }
    }

    /** What the pattern binds when it takes a normal part, wherever that stands; null if they do not match. */
    @Nullable
    Map<Name, KellTerm> match(Takeable part) {
        boolean sameKind = switch (part) {
            case Message message -> place != Place.KELL && place != Place.REFERENCE;
            case Kell kell -> place == Place.KELL;
            case Reference reference -> place == Place.REFERENCE;
        };
        if (!sameKind || !part.name().equals(name)) {
            return null;
        }
        Map<Name, KellTerm> bindings = new HashMap<>();
        return PatternSlot.matchAll(slots, part.arguments(), bindings) ? bindings : null;
    }

    @Override
    public KellPattern rebuild(TermPartVisitor visitor) {
        return new KellPattern(visitor.data(place), visitor.name(name), visitor.terms(slots));
    }
}
