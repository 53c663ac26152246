package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A term of any calculus as a uniform tree, which is what {@link CanonicalForms} numbers. */
final class TermTree {
    enum Kind {
        /** Items in order: trees, symbols, binders and numbered data. */
        SEQUENCE,
        /** Trees in no order. */
        MULTISET,
        /** Binders in no order, and last the tree that they scope over. */
        SCOPE
    }

    /** A name, with what it stands for at the place that is being numbered. */
    static final class Symbol {
        static final int UNBOUND = -1;
        static final int UNUSED = -2;

        final Name name;

        /** How many binders are outside its own. */
        int level = UNBOUND;

        /** While its binder has no place in the order yet, its class among such names; otherwise 0. */
        int colour;

        /** Its number as a free name; 0 until that is needed. */
        int number;

        /** While parts are split into groups by this name, the first part that has it. */
        int firstUser = UNBOUND;

        Symbol(Name name) {
            this.name = name;
        }
    }

    record Binder(Symbol symbol) {}

    final Kind kind;
    final List<Object> items;
    final int size;
    final int depth;

    /** The numbers that this tree got, by what its free names stood for. */
    @Nullable
    Map<CanonicalForms.Key, Integer> numbers;

    /** Its number when none of its free names is bound; 0 until that is needed. */
    int closedNumber;

    /** The outermost group of parts that this tree was last the first of, and that group's number. */
    BinderOrdering.@Nullable Group group;

    int groupNumber;

    private Symbol @Nullable [] free;

    private TermTree(Kind kind, List<Object> items, boolean isRecord) {
        this.kind = kind;
        this.items = items;
        long total = 0;
        int deepest = 0;
        for (Object item : items) {
            if (item instanceof TermTree child) {
                total += child.size;
                deepest = Math.max(deepest, child.depth);
            }
        }
        int own = isRecord ? 1 : 0;
        TermSize.check(total + own, deepest + own);
        size = (int) total + own;
        depth = deepest + own;
    }

    Symbol[] free() {
        if (free == null) {
            Set<Symbol> found = new LinkedHashSet<>();
            for (Object item : items.reversed()) {
                switch (item) {
                    case Symbol symbol -> found.add(symbol);
                    case Binder binder -> found.remove(binder.symbol());
                    case TermTree child -> found.addAll(List.of(child.free()));
                    default -> {}
                }
            }
            free = found.toArray(Symbol[]::new);
        }
        return free;
    }

    /** Makes trees. It remembers recent ones, since the successors of a term share most of its records. */
    static final class Builder implements TermPartVisitor {
        private static final int MOST_REMEMBERED = 1 << 14;

        private final Map<Object, Integer> data = new HashMap<>();
        private final Map<Name, Symbol> symbols = new HashMap<>();
        private final IdentityHashMap<CalculusTerm, TermTree> recent = new IdentityHashMap<>();
        private List<Object> items = new ArrayList<>();

        /** Where the unordered binders of the current record start and end among its items. */
        private List<int[]> scopes = List.of();

        private int depth;

        /** How many trees have been made, rather than remembered. */
        long made;

        TermTree build(CalculusTerm term) {
            if (recent.size() > MOST_REMEMBERED) {
                forget();
            }
            depth = 0;
            return treeOf(term);
        }

        void forget() {
            recent.clear();
            symbols.clear();
        }

        /** A positive number that equal values share. */
        Integer numberOf(Object value) {
            return data.computeIfAbsent(value, unused -> data.size() + 1);
        }

        private TermTree treeOf(CalculusTerm term) {
            TermTree tree = recent.get(term);
            if (tree != null) {
                return tree;
            }
            TermSize.check(0, ++depth);
            List<Object> outerItems = items;
            List<int[]> outerScopes = scopes;
            items = new ArrayList<>(6);
            scopes = List.of();
            items.add(numberOf(term.getClass()));
            term.rebuild(this);
            for (int[] binders : scopes.reversed()) {
                List<Object> scope = new ArrayList<>(items.subList(binders[0], binders[1]));
                scope.add(new TermTree(Kind.SEQUENCE, List.copyOf(items.subList(binders[1], items.size())), false));
                items.subList(binders[0], items.size()).clear();
                items.add(new TermTree(Kind.SCOPE, scope, false));
            }
            tree = new TermTree(Kind.SEQUENCE, items, true);
            items = outerItems;
            scopes = outerScopes;
            depth--;
            made++;
            recent.put(term, tree);
            return tree;
        }

        @Override
        public Name name(Name name) {
            items.add(symbols.computeIfAbsent(name, Symbol::new));
            return name;
        }

        @Override
        public Name bind(Name name) {
            items.add(new Binder(symbols.computeIfAbsent(name, Symbol::new)));
            return name;
        }

        @Override
        public List<Name> bindAll(List<Name> names) {
            if (!names.isEmpty()) {
                scopes = new ArrayList<>(scopes);
                scopes.add(new int[] {items.size(), items.size() + names.size()});
                names.forEach(this::bind);
            }
            return names;
        }

        @Override
        public <T extends CalculusTerm> T term(T term) {
            TermTree tree = treeOf(term);
            items.add(tree);
            return term;
        }

        @Override
        public <V> V data(V value) {
            items.add(numberOf(value));
            return value;
        }

        @Override
        public <T extends CalculusTerm> List<T> multiset(List<T> terms) {
            List<Object> members = new ArrayList<>(terms.size());
            for (T term : terms) {
                members.add(treeOf(term));
            }
            items.add(new TermTree(Kind.MULTISET, members, false));
            return terms;
        }
    }
}
