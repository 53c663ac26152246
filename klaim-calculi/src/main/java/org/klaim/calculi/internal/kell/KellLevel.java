package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.kell.KellPattern.Place;
import org.klaim.calculi.internal.kell.KellTerm.Kell;
import org.klaim.calculi.internal.kell.KellTerm.Message;
import org.klaim.calculi.internal.kell.KellTerm.Reference;
import org.klaim.calculi.internal.kell.KellTerm.Scope;
import org.klaim.calculi.internal.kell.KellTerm.Takeable;
import org.klaim.calculi.internal.kell.KellTerm.Trigger;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;

/**
 * The top of a normal term, or the inside of one of its running kells, with the parts that run there.
 *
 * <p>No two levels of a term restrict the same name, so a message can move among them without capture. A search marks
 * the parts that it takes, and clears the marks when it backtracks.
 */
final class KellLevel {
    /** One running part. */
    static final class Part {
        final KellLevel level;
        final KellTerm term;

        /** The level inside it, if it is a kell. */
        @Nullable
        KellLevel inside;

        private @Nullable Part previousAlike;
        private boolean taken;

        /** How many parts are taken, of itself and those inside it. */
        private int marks;

        private Part(KellLevel level, KellTerm term) {
            this.level = level;
            this.term = term;
        }

        boolean isMarked() {
            return marks > 0;
        }

        /**
         * Whether it is worth taking now. No part is taken twice, and a passivated kell gives no message. Of parts that
         * are alike and unmarked, the first stands for all.
         */
        boolean isAvailable(CanonicalForms forms) {
            boolean available = marks == 0;
            for (Part at = this; available && at != null; at = at.level.owner) {
                at.level.findAlike(forms);
                available = !at.taken && (at.marks > 0 || at.previousAlike == null || at.previousAlike.marks > 0);
            }
            return available;
        }

        void setTaken(boolean taken) {
            this.taken = taken;
            for (Part at = this; at != null; at = at.level.owner) {
                at.marks += taken ? 1 : -1;
            }
        }
    }

    /** The kell whose inside this is; null at the top. */
    final @Nullable Part owner;

    final int depth;
    final List<Name> names;
    final List<Part> parts = new ArrayList<>();
    private boolean alikeFound;

    private KellLevel(@Nullable Part owner, KellTerm term, Set<Name> restricted, List<KellLevel> all) {
        this.owner = owner;
        depth = owner == null ? 0 : owner.level.depth + 1;
        all.add(this);
        List<KellTerm> members = term.parts();
        if (Collections.disjoint(restricted, term.names())) {
            names = term.names();
        } else {
            names = new ArrayList<>();
            members = ScopedParts.lift(term.names(), new Scope(List.of(), members), names)
                    .parts();
        }
        restricted.addAll(names);
        for (KellTerm member : members) {
            Part part = new Part(this, member);
            part.inside = member instanceof Kell kell ? new KellLevel(part, kell.content(), restricted, all) : null;
            parts.add(part);
        }
    }

    /** The levels of a normal term, with its top first. */
    static List<KellLevel> of(KellTerm term) {
        List<KellLevel> all = new ArrayList<>();
        new KellLevel(null, term, new HashSet<>(), all);
        return all;
    }

    /** Visits the parts that give barbs at this level, each with the place from which a trigger here would take it. */
    void forEachVisible(BiConsumer<Place, Takeable> visit) {
        for (Part part : parts) {
            if (part.term instanceof Takeable own && own.name().isFree() && !(own instanceof Reference)) {
                visit.accept(own instanceof Kell ? Place.KELL : Place.LOCAL, own);
            }
            for (Part inner : part.inside == null ? List.<Part>of() : part.inside.parts) {
                if (inner.term instanceof Message message && message.name().isFree()) {
                    visit.accept(Place.DOWN, message);
                }
            }
        }
    }

    /** The insides of the kells here that have this name. */
    List<KellLevel> kellsNamed(Name name) {
        List<KellLevel> found = new ArrayList<>();
        for (Part part : parts) {
            if (part.inside != null && ((Kell) part.term).name().equals(name)) {
                found.add(part.inside);
            }
        }
        return found;
    }

    /** Whether a reference to this name runs here, and is not taken. */
    boolean hasReference(Name name) {
        return parts.stream().anyMatch(part -> !part.taken && part.term.equals(new Reference(name)));
    }

    /**
     * This level after a step: each taken part is replaced by its continuation, and a taken trigger by a body.
     *
     * @param extruded names that move from the kells in {@code host} to that level
     */
    Scope afterStep(KellTerm body, KellLevel host, Set<Name> extruded) {
        List<Name> restricted = names;
        if (!extruded.isEmpty()) {
            restricted = new ArrayList<>(names);
            restricted.removeAll(extruded);
            restricted.addAll(equals(host) ? extruded : Set.of());
        }
        List<KellTerm> after = new ArrayList<>(parts.size());
        for (Part part : parts) {
            if (part.taken) {
                after.add(part.term instanceof Takeable taken ? taken.next() : body);
            } else if (part.marks > 0 && part.inside != null && part.term instanceof Kell kell) {
                after.add(new Kell(kell.name(), part.inside.afterStep(body, host, extruded), kell.next()));
            } else {
                after.add(part.term);
            }
        }
        return new Scope(restricted, after);
    }

    /** Only parts with the same first name are compared in full. */
    private void findAlike(CanonicalForms forms) {
        if (alikeFound || parts.size() < 2) {
            return;
        }
        alikeFound = true;
        Map<Object, List<Part>> byName = new HashMap<>();
        for (Part part : parts) {
            Object key = switch (part.term) {
                case Takeable takeable -> takeable.name();
                case Trigger trigger -> trigger.join().getLast().name().hashCode();
                default -> part;
            };
            byName.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(part);
        }
        for (List<Part> similar : byName.values()) {
            if (similar.size() > 1) {
                Map<Integer, Part> latest = new HashMap<>();
                similar.forEach(part -> part.previousAlike = latest.put(forms.of(part.term), part));
            }
        }
    }
}
