package org.klaim.check.internal.equiv;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers sets of small numbers, the empty one with 0. Few are distinct, so most unions are a look-up. */
final class InternedSets {
    record Pair(int first, int second) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Pair that && first == that.first && second == that.second;
        }

        @Override
        public int hashCode() {
            return first * 0x9E3779B1 + second;
        }
    }

    private final List<BitSet> sets = new ArrayList<>(List.of(new BitSet()));
    private final Map<BitSet, Integer> numbers = new HashMap<>(Map.of(new BitSet(), 0));
    private final Map<Integer, Integer> singletons = new HashMap<>();
    private final Map<Pair, Integer> unions = new HashMap<>();

    BitSet get(int set) {
        return sets.get(set);
    }

    int of(int element) {
        return singletons.computeIfAbsent(element, only -> of(List.of(only)));
    }

    int of(Collection<Integer> elements) {
        BitSet set = new BitSet();
        elements.forEach(set::set);
        return number(set);
    }

    int union(int a, int b) {
        if (a == b) {
            return a;
        }
        return unions.computeIfAbsent(new Pair(a, b), unused -> {
            BitSet both = (BitSet) get(a).clone();
            both.or(get(b));
            return number(both);
        });
    }

    private int number(BitSet set) {
        return numbers.computeIfAbsent(set, added -> {
            sets.add(added);
            return sets.size() - 1;
        });
    }
}
