package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.kell.KellLevel.Part;
import org.klaim.calculi.internal.kell.KellPattern.Place;
import org.klaim.calculi.internal.kell.KellTerm.Kell;
import org.klaim.calculi.internal.kell.KellTerm.Reference;
import org.klaim.calculi.internal.term.Name;

/** The levels at which a trigger's patterns look. With sharing, references lead to more of them. */
final class MessageSources {
    /**
     * A level that a pattern can take from.
     *
     * @param reference the name of the reference that leads there; null if none is needed
     */
    record Source(KellLevel level, @Nullable Name reference) {}

    private MessageSources() {}

    /** The trigger must be the only part that is taken, so that the marked kells are those around it. */
    static List<Source> of(Place place, KellLevel host, boolean sharing) {
        return switch (place) {
            case LOCAL, KELL, REFERENCE -> List.of(new Source(host, null));
            case UP -> up(host, sharing);
            case DOWN -> down(host);
        };
    }

    /** SH-UP and SH-UP-NESTED: beside the kell, and beside each reference outside it that means it. */
    private static List<Source> up(KellLevel host, boolean sharing) {
        List<Source> sources = new ArrayList<>();
        Part kell = host.owner;
        if (kell != null) {
            sources.add(new Source(kell.level, null));
            if (sharing) {
                addHolders(kell.level, ((Kell) kell.term).name(), sources);
            }
        }
        return sources;
    }

    /** A nearer kell of the same name hides the outer one from its own level and all below (H-CTX-KELL). */
    private static void addHolders(KellLevel level, Name name, List<Source> sources) {
        for (Part part : level.parts) {
            KellLevel inside = part.inside;
            if (inside != null && !part.isMarked() && inside.kellsNamed(name).isEmpty()) {
                if (inside.hasReference(name)) {
                    sources.add(new Source(inside, name));
                }
                addHolders(inside, name, sources);
            }
        }
    }

    /** SH-DOWN and SH-GUESS-SHARED: inside the kells here, and inside those that the references here mean. */
    private static List<Source> down(KellLevel host) {
        List<Source> sources = new ArrayList<>();
        Set<Name> references = new LinkedHashSet<>();
        for (Part part : host.parts) {
            if (part.inside != null) {
                sources.add(new Source(part.inside, null));
            } else if (part.term instanceof Reference(Name name)) {
                references.add(name);
            }
        }
        for (Name name : references) {
            for (KellLevel meant : host.kellsNamed(name).isEmpty() ? outerKells(host, name) : List.<KellLevel>of()) {
                if (meant.owner != null && !meant.owner.isMarked()) {
                    sources.add(new Source(meant, name));
                }
            }
        }
        return sources;
    }

    /** The kells of a name at the nearest outer level that has one. */
    private static List<KellLevel> outerKells(KellLevel level, Name name) {
        for (Part around = level.owner; around != null; around = around.level.owner) {
            List<KellLevel> kells = around.level.kellsNamed(name);
            if (!kells.isEmpty()) {
                return kells;
            }
        }
        return List.of();
    }
}
