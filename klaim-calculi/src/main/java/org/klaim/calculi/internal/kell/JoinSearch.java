package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.kell.KellLevel.Part;
import org.klaim.calculi.internal.kell.KellPattern.Place;
import org.klaim.calculi.internal.kell.KellTerm.NameArgument;
import org.klaim.calculi.internal.kell.KellTerm.Scope;
import org.klaim.calculi.internal.kell.KellTerm.Takeable;
import org.klaim.calculi.internal.kell.KellTerm.Trigger;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * Finds the ways in which a join can fire in a normal term (Figures 5 and 6): by itself, with parts that a context
 * supplies, or as a trigger of the context. Ways that differ only by a symmetry are mostly left out. Not thread-safe.
 */
final class JoinSearch {
    private static final int MOST_ATTEMPTS = 1_000_000;

    /** A part that a context offers, and the place from which a trigger at the top would take it. */
    record Supplied(Place place, Takeable part) {}

    /**
     * What one pattern takes.
     *
     * @param part null if it is supplied
     * @param supplied its index in the supply, or else -1
     * @param reference the reference that it comes through, if any
     */
    record Match(
            Takeable taken,
            @Nullable Part part,
            int supplied,
            @Nullable Name reference,
            Map<Name, KellTerm> bindings) {}

    /**
     * One firing.
     *
     * @param matches one for each pattern of the trigger
     * @param result the whole term afterwards. Its outermost names cover the bindings if the trigger is at the top.
     */
    record Firing(Trigger trigger, KellLevel host, List<Match> matches, Scope result) {}

    private final List<KellLevel> levels;
    private final boolean sharing;
    private final CanonicalForms forms;
    private int attempts;

    JoinSearch(KellTerm term, boolean sharing, CanonicalForms forms) {
        levels = KellLevel.of(term);
        this.sharing = sharing;
        this.forms = forms;
        levels.forEach(level -> forms.addWork(4 + 4L * level.parts.size()));
    }

    List<KellLevel> levels() {
        return levels;
    }

    /** The reductions of the term. */
    void reduce(Consumer<Firing> visit) {
        receive(List.of(), 0, visit);
    }

    /** The firings of the term's triggers that take at least so many parts of a supply. */
    void receive(List<Supplied> supply, int least, Consumer<Firing> visit) {
        attempts = 0;
        for (KellLevel level : levels) {
            for (Part part : least > 0 && level.depth > 1 ? List.<Part>of() : level.parts) {
                if (part.term instanceof Trigger trigger && trigger.join().size() >= least && part.isAvailable(forms)) {
                    part.setTaken(true);
                    new Attempt(trigger, level, supply, least, trigger.join(), visit).start();
                    part.setTaken(false);
                }
            }
        }
    }

    /**
     * The firings of a trigger of the context, beside the term. Its body is not run.
     *
     * @param kinds one for each pattern. Where two are equal, their matches are found in one order only.
     */
    void give(List<KellPattern> join, List<?> kinds, Consumer<Firing> visit) {
        attempts = 0;
        new Attempt(new Trigger(List.of(), join, Scope.NIL), levels.getFirst(), List.of(), 0, kinds, visit).start();
    }

    /** The search for one trigger, which picks a match for each pattern in turn. */
    private final class Attempt {
        private final Trigger trigger;
        private final KellLevel host;
        private final List<Supplied> supply;
        private final int least;
        private final List<?> kinds;
        private final Consumer<Firing> visit;
        private final List<List<Match>> candidates = new ArrayList<>();
        private final List<Match> chosen = new ArrayList<>();
        private final BitSet consumed = new BitSet();
        private final int[] positions;

        Attempt(
                Trigger trigger,
                KellLevel host,
                List<Supplied> supply,
                int least,
                List<?> kinds,
                Consumer<Firing> visit) {
            this.trigger = trigger;
            this.host = host;
            this.supply = supply;
            this.least = least;
            this.kinds = kinds;
            this.visit = visit;
            positions = new int[kinds.size()];
        }

        void start() {
            for (KellPattern pattern : trigger.join()) {
                candidates.add(candidates(pattern));
                if (candidates.getLast().isEmpty()) {
                    return;
                }
            }
            choose(Map.of());
        }

        private List<Match> candidates(KellPattern pattern) {
            List<Match> found = new ArrayList<>();
            for (MessageSources.Source source : MessageSources.of(pattern.place(), host, sharing)) {
                forms.addWork(1 + source.level().parts.size() / 8);
                for (Part part : source.level().parts) {
                    if (part.term instanceof Takeable taken) {
                        add(found, pattern, taken, part, -1, source.reference());
                    }
                }
            }
            for (int i = 0; i < supply.size(); i++) {
                if (supply.get(i).place() == suppliedFrom(pattern, host)) {
                    add(found, pattern, supply.get(i).part(), null, i, null);
                }
            }
            return found;
        }

        private static void add(
                List<Match> found,
                KellPattern pattern,
                Takeable taken,
                @Nullable Part part,
                int supplied,
                @Nullable Name reference) {
            Map<Name, KellTerm> bindings = pattern.match(taken);
            if (bindings != null) {
                found.add(new Match(taken, part, supplied, reference, bindings));
            }
        }

        private void choose(Map<Name, KellTerm> bindings) {
            int index = chosen.size();
            if (consumed.cardinality() + candidates.size() - index < least) {
                return;
            } else if (index == candidates.size()) {
                finish(bindings);
                return;
            }
            int equal = kinds.subList(0, index).lastIndexOf(kinds.get(index));
            List<Match> matches = candidates.get(index);
            for (int i = equal < 0 ? 0 : positions[equal] + 1; i < matches.size(); i++) {
                forms.addWork(2);
                if (++attempts > MOST_ATTEMPTS) {
                    throw new TermLimitException("the joins of a term take more than the limit of 1,000,000 attempts");
                }
                Match match = matches.get(i);
                Map<Name, KellTerm> more = isAvailable(match) ? merged(bindings, match.bindings()) : null;
                if (more != null) {
                    positions[index] = i;
                    chosen.add(match);
                    setTaken(match, true);
                    choose(more);
                    setTaken(match, false);
                    chosen.removeLast();
                }
            }
        }

        private boolean isAvailable(Match match) {
            return match.part() == null
                    ? !consumed.get(match.supplied())
                    : match.part().isAvailable(forms);
        }

        private void setTaken(Match match, boolean taken) {
            if (match.part() == null) {
                consumed.set(match.supplied(), taken);
            } else {
                match.part().setTaken(taken);
            }
        }

        private static @Nullable Map<Name, KellTerm> merged(Map<Name, KellTerm> bindings, Map<Name, KellTerm> more) {
            Map<Name, KellTerm> all = new HashMap<>(bindings);
            boolean agree = more.entrySet().stream().allMatch(e -> PatternSlot.bind(e.getKey(), e.getValue(), all));
            return agree ? all : null;
        }

        private void finish(Map<Name, KellTerm> bindings) {
            Set<Name> extruded = new LinkedHashSet<>();
            for (int i = 0; i < chosen.size(); i++) {
                Match match = chosen.get(i);
                if (trigger.join().get(i).place() != Place.DOWN || match.part() == null) {
                    continue;
                } else if (match.reference() != null && !host.hasReference(match.reference())) {
                    return;
                }
                List<Name> inner = match.part().level.names;
                if (!inner.isEmpty()) {
                    FreeNames.of(match.taken().arguments()).stream()
                            .filter(inner::contains)
                            .forEach(extruded::add);
                }
            }
            Substitution substitution = new Substitution();
            bindings.forEach((binder, value) -> {
                if (value instanceof NameArgument(Name name)) {
                    substitution.with(binder, name);
                } else {
                    substitution.with(binder, value);
                }
            });
            Scope result = levels.getFirst().afterStep(substitution.apply(trigger.body()), host, extruded);
            visit.accept(new Firing(trigger, host, List.copyOf(chosen), result));
        }
    }

    /** The place, as seen from the top, of what a context could supply for a pattern at a level; null if nothing. */
    static @Nullable Place suppliedFrom(KellPattern pattern, KellLevel level) {
        if (level.depth == 0) {
            return pattern.place();
        }
        return level.depth == 1 && pattern.place() == Place.UP ? Place.LOCAL : null;
    }
}
