package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A multiset of parallel parts under restrictions, {@code new a, b. (P | Q)}: the normal form of most calculi.
 *
 * @param <P> a part
 */
public record ScopedParts<P extends CalculusTerm>(List<Name> names, List<P> parts) implements CalculusTerm {
    /**
     * The body of a restriction, with new names for the restricted ones, which are added to {@code lifted}. Their scope
     * can then be widened over anything.
     */
    public static <T extends CalculusTerm> T lift(List<Name> restricted, T body, List<Name> lifted) {
        Substitution renaming = new Substitution();
        for (Name name : restricted) {
            lifted.add(name.renewed());
            renaming.with(name, lifted.getLast());
        }
        return renaming.apply(body);
    }

    @Override
    public ScopedParts<P> rebuild(TermPartVisitor visitor) {
        return new ScopedParts<>(visitor.bindAll(names), visitor.multiset(parts));
    }

    /** The parallel composition with parts whose restricted names are new to these. */
    public ScopedParts<P> plus(ScopedParts<P> other) {
        return new ScopedParts<>(joined(names, other.names), joined(parts, other.parts));
    }

    /** With more parts inside the restrictions. */
    public ScopedParts<P> plus(List<? extends P> more) {
        return new ScopedParts<>(names, joined(parts, more));
    }

    /** Without the part at an index. */
    public ScopedParts<P> without(int index) {
        List<P> rest = new ArrayList<>(parts);
        rest.remove(index);
        return new ScopedParts<>(names, rest);
    }

    /** Without the restrictions of names that do not occur. */
    public ScopedParts<P> withoutUnusedNames() {
        if (names.isEmpty()) {
            return this;
        }
        Set<Name> unused = new HashSet<>(names);
        for (int i = 0; i < parts.size() && !unused.isEmpty(); i++) {
            FreeNames.forEach(parts.get(i), unused::remove);
        }
        if (unused.isEmpty()) {
            return this;
        }
        List<Name> used = new ArrayList<>(names);
        used.removeAll(unused);
        return new ScopedParts<>(used, parts);
    }

    /** The smallest groups of parts that share no restricted name, each under its own restrictions. */
    public List<ScopedParts<P>> groups() {
        Set<Name> restricted = new HashSet<>(names);
        Map<Name, Integer> firstUser = new HashMap<>();
        DisjointSets sets = new DisjointSets(parts.size());
        for (int i = 0; i < parts.size(); i++) {
            for (Name name : FreeNames.of(parts.get(i))) {
                Integer earlier = restricted.contains(name) ? firstUser.putIfAbsent(name, i) : null;
                if (earlier != null) {
                    sets.join(earlier, i);
                }
            }
        }
        Map<Integer, List<P>> groups = new LinkedHashMap<>();
        for (int i = 0; i < parts.size(); i++) {
            groups.computeIfAbsent(sets.find(i), unused -> new ArrayList<>()).add(parts.get(i));
        }
        return groups.values().stream()
                .map(group -> new ScopedParts<>(names, group).withoutUnusedNames())
                .toList();
    }

    /**
     * Visits each way to take one wanted part, with what is left. Of parts that are alike, only one is taken.
     *
     * <p>A replication is never taken. It gives a new copy of its body, a part of that copy is taken, and the rest of
     * the copy stays. A second pick from what is left can therefore use the same copy, or another.
     *
     * @param copyOf a copy of a replication's body, with new restricted names; null for any other part
     */
    public void pick(
            CanonicalForms forms,
            Function<P, @Nullable ScopedParts<P>> copyOf,
            Predicate<P> wanted,
            BiConsumer<P, ScopedParts<P>> visit) {
        Set<Integer> seen = new HashSet<>();
        for (int i = 0; i < parts.size(); i++) {
            P part = parts.get(i);
            ScopedParts<P> copy = copyOf.apply(part);
            if ((copy == null && !wanted.test(part)) || !seen.add(forms.of(part))) {
                continue;
            }
            if (copy == null) {
                visit.accept(part, without(i));
            } else {
                copy.pick(forms, copyOf, wanted, (taken, rest) -> visit.accept(taken, plus(rest)));
            }
        }
    }

    private static <E> List<E> joined(List<E> first, List<? extends E> second) {
        if (second.isEmpty()) {
            return first;
        }
        List<E> both = new ArrayList<>(first.size() + second.size());
        both.addAll(first);
        both.addAll(second);
        return both;
    }
}
