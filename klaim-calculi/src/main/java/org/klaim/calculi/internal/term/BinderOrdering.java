package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.klaim.calculi.internal.term.CanonicalForms.Code;
import org.klaim.calculi.internal.term.TermTree.Kind;
import org.klaim.calculi.internal.term.TermTree.Symbol;

/**
 * Finds a canonical order for the names of a restriction, which is as hard as graph isomorphism.
 *
 * <p>Parts that share no name are ordered apart. Within a connected group, colour refinement tells names apart by how
 * they occur; those that it singles out are placed, which may split the group again. If it singles out none, each name
 * of the smallest class is tried first, and the least form wins.
 */
final class BinderOrdering {
    private static final int UNREFINED = 1;
    private static final int SINGLED_OUT = 2;

    /** Parts that are connected by names which have no place yet. */
    record Group(List<Symbol> symbols, List<TermTree> parts) {}

    private final CanonicalForms forms;

    BinderOrdering(CanonicalForms forms) {
        this.forms = forms;
    }

    /** The number of a body under unordered binders. */
    int number(List<Symbol> symbols, TermTree body) {
        // The body is usually a multiset inside records that hold nothing else.
        int wrappers = 0;
        TermTree inner = body;
        while (inner.kind == Kind.SEQUENCE && isWrapper(inner.items)) {
            int tag = inner.items.size() == 1 ? 0 : (Integer) inner.items.getFirst();
            wrappers = forms.intern(Code.SCOPE.of(0), wrappers, tag);
            inner = (TermTree) inner.items.getLast();
        }
        boolean isMultiset = inner.kind == Kind.MULTISET;
        List<TermTree> parts =
                isMultiset ? inner.items.stream().map(TermTree.class::cast).toList() : List.of(inner);
        int content = groups(symbols, parts, false);
        return forms.intern(Code.SCOPE.of(0), wrappers, isMultiset ? 1 : 0, symbols.size(), content);
    }

    private static boolean isWrapper(List<Object> items) {
        return (items.size() == 1 || (items.size() == 2 && items.getFirst() instanceof Integer))
                && items.getLast() instanceof TermTree;
    }

    /** If {@code greedy}, the first of names that look alike is taken, which gives a right form but not the least. */
    private int groups(List<Symbol> symbols, List<TermTree> parts, boolean greedy) {
        if (symbols.isEmpty()) {
            return forms.multiset(parts.stream().mapToInt(forms::number).toArray());
        }
        List<Group> groups = split(symbols, parts);
        int[] numbers = new int[groups.size()];
        boolean outermost = forms.isOutermostScope();
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = outermost ? remembered(groups.get(i)) : connected(groups.get(i), greedy);
        }
        return forms.multiset(numbers);
    }

    private List<Group> split(List<Symbol> symbols, List<TermTree> parts) {
        DisjointSets sets = new DisjointSets(parts.size());
        symbols.forEach(symbol -> symbol.firstUser = Symbol.UNUSED);
        int occurrences = 0;
        for (int i = 0; i < parts.size(); i++) {
            for (Symbol symbol : parts.get(i).free()) {
                occurrences++;
                if (symbol.firstUser == Symbol.UNUSED) {
                    symbol.firstUser = i;
                } else if (symbol.firstUser != Symbol.UNBOUND) {
                    sets.join(symbol.firstUser, i);
                }
            }
        }
        Group[] byFirstPart = new Group[parts.size()];
        List<Group> groups = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            if (sets.find(i) == i) {
                byFirstPart[i] = new Group(new ArrayList<>(2), new ArrayList<>(2));
                groups.add(byFirstPart[i]);
            }
            byFirstPart[sets.find(i)].parts().add(parts.get(i));
        }
        for (Symbol symbol : symbols) {
            if (symbol.firstUser != Symbol.UNUSED) {
                byFirstPart[sets.find(symbol.firstUser)].symbols().add(symbol);
            }
            symbol.firstUser = Symbol.UNBOUND;
        }
        forms.spend(occurrences / 2);
        return groups;
    }

    /** A step leaves most groups of a term as they were, so each keeps its number at its first part. */
    private int remembered(Group group) {
        TermTree first = group.parts().getFirst();
        if (!group.equals(first.group)) {
            first.groupNumber = connected(group, false);
            first.group = group;
        }
        return first.groupNumber;
    }

    private int connected(Group group, boolean greedy) {
        if (group.symbols().isEmpty()) {
            return forms.number(group.parts().getFirst());
        }
        if (group.symbols().size() == 1) {
            return placing(group.symbols(), group, greedy);
        }
        List<List<Symbol>> classes = refine(group);
        List<Symbol> singledOut = classes.stream()
                .filter(alike -> alike.size() == 1)
                .map(List::getFirst)
                .toList();
        if (!singledOut.isEmpty()) {
            return placing(singledOut, group, greedy);
        }
        List<Symbol> smallest =
                classes.stream().min(Comparator.comparingInt(List::size)).orElseThrow();
        if (greedy) {
            return placing(List.of(smallest.getFirst()), group, true);
        }
        // Two names with one greedy form are swapped by a symmetry of the term, so only one needs the full search.
        Set<Integer> tried = new HashSet<>();
        int least = Integer.MAX_VALUE;
        for (Symbol symbol : smallest) {
            if (tried.add(placing(List.of(symbol), group, true))) {
                least = Math.min(least, placing(List.of(symbol), group, false));
            }
        }
        return least;
    }

    private int placing(List<Symbol> first, Group group, boolean greedy) {
        List<Symbol> rest = new ArrayList<>(group.symbols());
        rest.removeAll(new HashSet<>(first));
        first.forEach(forms::enter);
        int content = groups(rest, group.parts(), greedy);
        first.forEach(forms::leave);
        return forms.intern(Code.SCOPE.of(first.size()), content);
    }

    /** The classes of names that occur alike, in an order that does not depend on how the term was written. */
    private List<List<Symbol>> refine(Group group) {
        Map<Symbol, List<TermTree>> users = new HashMap<>();
        for (Symbol symbol : group.symbols()) {
            symbol.colour = UNREFINED;
            users.put(symbol, new ArrayList<>());
        }
        for (TermTree part : group.parts()) {
            for (Symbol symbol : part.free()) {
                List<TermTree> parts = users.get(symbol);
                if (parts != null) {
                    parts.add(part);
                }
            }
        }
        for (int before = 1; ; ) {
            Map<Integer, List<Symbol>> classes = new TreeMap<>();
            for (Symbol symbol : group.symbols()) {
                int colour = nextColour(symbol, users.getOrDefault(symbol, List.of()));
                classes.computeIfAbsent(colour, unused -> new ArrayList<>()).add(symbol);
            }
            if (classes.size() == before || classes.values().stream().anyMatch(alike -> alike.size() == 1)) {
                return List.copyOf(classes.values());
            }
            before = classes.size();
            classes.forEach((colour, alike) -> alike.forEach(symbol -> symbol.colour = SINGLED_OUT + colour));
        }
    }

    private int nextColour(Symbol symbol, List<TermTree> users) {
        int colour = symbol.colour;
        symbol.colour = SINGLED_OUT;
        int[] occurrences = new int[users.size()];
        Arrays.setAll(occurrences, i -> forms.number(users.get(i)));
        symbol.colour = colour;
        return forms.intern(Code.COLOUR.of(colour), forms.multiset(occurrences));
    }
}
