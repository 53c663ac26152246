package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.klaim.calculi.internal.term.TermTree.Binder;
import org.klaim.calculi.internal.term.TermTree.Symbol;

/**
 * Numbers terms so that two get the same number exactly if they differ only in their bound names, the order of their
 * multisets and the order of their restrictions.
 *
 * <p>Each subterm is numbered from the numbers of its components, with bound names as de Bruijn indices. No hash stands
 * in for a term, so equal numbers are a proof. Numbers from different instances are unrelated. Not thread-safe.
 */
public final class CanonicalForms {
    private static final long MOST_WORK_FOR_ONE_TERM = 30_000_000;
    private static final int WORK_FOR_A_NEW_TREE = 4;

    /** Past these sizes each part counts as more work, since such terms leave the cache and their states fill the heap. */
    private static final int LARGE_TERM = 1_000;

    private static final int LARGE_MULTISET = 100;

    /** What an item of a form is. It goes in the low bits of the item's code. */
    enum Code {
        SEQUENCE,
        MULTISET,
        SCOPE,
        SUBTERM,
        DATA,
        FREE,
        BOUND,
        COLOUR;

        @SuppressWarnings("EnumOrdinal") // Codes never leave the instance that made them.
        int of(int value) {
            return value << 3 | ordinal();
        }
    }

    /** An array of codes as a key. */
    static final class Key {
        private final int[] codes;
        private final int hash;

        Key(int[] codes) {
            this.codes = codes;
            int mixed = 0;
            for (int code : codes) {
                mixed = Integer.rotateLeft((mixed + code) * 0x9E3779B9, 15);
            }
            hash = mixed;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && Arrays.equals(codes, key.codes);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    private final TermTree.Builder trees = new TermTree.Builder();
    private final Map<Key, Integer> forms = new HashMap<>();

    /** How many binders with a place in the order are around the current subterm. */
    private int level;

    /** How many scopes around the current subterm are being put in order. */
    private int openScopes;

    private long work;
    private long workLimit;

    /** Whether two terms have the same form. To compare many, keep an instance. */
    public static boolean same(CalculusTerm a, CalculusTerm b) {
        CanonicalForms forms = new CanonicalForms();
        return forms.of(a) == forms.of(b);
    }

    /**
     * The positive number of a term's form.
     *
     * @throws TermLimitException if the term is too large, too deep or too symmetric
     */
    public int of(CalculusTerm term) {
        workLimit = work + MOST_WORK_FOR_ONE_TERM;
        try {
            long before = trees.made;
            TermTree tree = trees.build(term);
            work += tree.size / 4 + Math.max(0, tree.size - LARGE_TERM) / 2;
            work += WORK_FOR_A_NEW_TREE * (trees.made - before);
            return number(tree);
        } catch (TermLimitException e) {
            // The symbols were left as they stood in the middle of the term.
            trees.forget();
            level = 0;
            openScopes = 0;
            throw e;
        }
    }

    /** The positions of the terms whose form no earlier one has. Of parts that are alike, only one needs to move. */
    public List<Integer> distinct(List<? extends CalculusTerm> terms) {
        Set<Integer> seen = new HashSet<>();
        return IntStream.range(0, terms.size())
                .filter(i -> seen.add(of(terms.get(i))))
                .boxed()
                .toList();
    }

    /** A measure of the time spent so far, which does not depend on the machine. */
    public long work() {
        return work;
    }

    /** Counts work that a calculus does to find the reductions of a term, where that may be much. */
    public void addWork(long amount) {
        work += amount;
    }

    int number(TermTree tree) {
        if ((level == 0 && openScopes == 0) || isClosed(tree)) {
            if (tree.closedNumber == 0) {
                tree.closedNumber = compute(tree);
            }
            return tree.closedNumber;
        }
        Symbol[] free = tree.free();
        int[] meanings = new int[free.length];
        Arrays.setAll(meanings, i -> code(free[i]));
        spend(meanings.length);
        Key key = new Key(meanings);
        Map<Key, Integer> known = tree.numbers == null ? new HashMap<>(4) : tree.numbers;
        tree.numbers = known;
        Integer number = known.get(key);
        if (number == null) {
            number = compute(tree);
            known.put(key, number);
        }
        return number;
    }

    int intern(int... codes) {
        spend(codes.length);
        return forms.computeIfAbsent(new Key(codes), unused -> forms.size() + 1);
    }

    /** The number of a multiset of forms. It sorts the array. */
    int multiset(int[] members) {
        work += 3L * Math.max(0, members.length - LARGE_MULTISET);
        Arrays.sort(members);
        int[] codes = new int[members.length + 1];
        codes[0] = Code.MULTISET.of(0);
        System.arraycopy(members, 0, codes, 1, members.length);
        return intern(codes);
    }

    /** Whether no name is bound but those of the one scope that is being put in order, and none of them has a place. */
    boolean isOutermostScope() {
        return level == 0 && openScopes == 1;
    }

    /** Gives a name the next place in the order of binders. */
    void enter(Symbol symbol) {
        symbol.level = level++;
        symbol.colour = 0;
    }

    void leave(Symbol symbol) {
        symbol.level = Symbol.UNBOUND;
        level--;
    }

    void spend(int amount) {
        work += amount + 4;
        if (work > workLimit) {
            throw new TermLimitException("a term has too many interchangeable private names to compare it with others");
        }
    }

    private static boolean isClosed(TermTree tree) {
        for (Symbol symbol : tree.free()) {
            if (symbol.level != Symbol.UNBOUND || symbol.colour != 0) {
                return false;
            }
        }
        return true;
    }

    private int code(Symbol symbol) {
        if (symbol.colour != 0) {
            return Code.COLOUR.of(symbol.colour);
        }
        if (symbol.level != Symbol.UNBOUND) {
            return Code.BOUND.of(level - symbol.level);
        }
        if (symbol.number == 0) {
            symbol.number = trees.numberOf(symbol.name);
        }
        return Code.FREE.of(symbol.number);
    }

    private int compute(TermTree tree) {
        List<Object> items = tree.items;
        return switch (tree.kind) {
            case SEQUENCE -> sequence(items);
            case MULTISET -> {
                int[] members = new int[items.size()];
                Arrays.setAll(members, i -> number((TermTree) items.get(i)));
                yield multiset(members);
            }
            case SCOPE -> scope(items);
        };
    }

    /** What a name stood for outside a binder that hides it. */
    private record Hidden(Symbol symbol, int level, int colour) {
        Hidden(Symbol symbol) {
            this(symbol, symbol.level, symbol.colour);
        }

        void restore() {
            symbol.level = level;
            symbol.colour = colour;
        }
    }

    private int sequence(List<Object> items) {
        int[] codes = new int[items.size() + 1];
        codes[0] = Code.SEQUENCE.of(0);
        List<Hidden> hidden = new ArrayList<>(0);
        for (int i = 0; i < items.size(); i++) {
            codes[i + 1] = switch (items.get(i)) {
                case TermTree child -> Code.SUBTERM.of(number(child));
                case Symbol symbol -> code(symbol);
                case Binder(Symbol symbol) -> {
                    hidden.add(new Hidden(symbol));
                    enter(symbol);
                    yield Code.BOUND.of(0);
                }
                case Object data -> Code.DATA.of((Integer) data);
            };
        }
        level -= hidden.size();
        hidden.reversed().forEach(Hidden::restore);
        return intern(codes);
    }

    private int scope(List<Object> items) {
        List<Symbol> symbols = items.subList(0, items.size() - 1).stream()
                .map(binder -> ((Binder) binder).symbol())
                .toList();
        List<Hidden> hidden = symbols.stream().map(Hidden::new).toList();
        openScopes++;
        int number = new BinderOrdering(this).number(symbols, (TermTree) items.getLast());
        openScopes--;
        hidden.forEach(Hidden::restore);
        return number;
    }
}
