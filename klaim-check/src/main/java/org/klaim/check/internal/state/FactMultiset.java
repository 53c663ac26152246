package org.klaim.check.internal.state;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** A net's state, or a part of one, as an immutable multiset of facts in a repeatable order. */
public final class FactMultiset {
    private final InternedFact[] items;
    private final int[] counts;
    private final int size;

    FactMultiset(InternedFact[] items, int[] counts, int size) {
        this.items = items;
        this.counts = counts;
        this.size = size;
    }

    public static FactMultiset of(List<InternedFact> items) {
        Draft draft = new FactMultiset(new InternedFact[0], new int[0], 0).draft();
        items.stream().sorted(InternedFact::compare).forEach(draft::add);
        return draft.finish();
    }

    /** How many distinct facts it has. */
    public int size() {
        return size;
    }

    public InternedFact get(int index) {
        return items[index];
    }

    public int count(int index) {
        return counts[index];
    }

    public int count(InternedFact item) {
        int index = find(items, size, item);
        return index < 0 ? 0 : counts[index];
    }

    /** Where the facts of a kind begin, or would. */
    public int start(StateFact.Kind kind) {
        int low = 0;
        int high = size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (items[middle].kind().compareTo(kind) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The fact that holds the attributes of a locality's home; null while they are the declared ones. */
    public @Nullable InternedFact attributesOf(Loc loc) {
        for (int i = start(StateFact.Kind.ATTRIBUTES);
                i < size && items[i].fact() instanceof StateFact.ChangedAttributes changed;
                i++) {
            if (changed.node().node() == loc.node()) {
                return items[i];
            }
        }
        return null;
    }

    /** Those of a locality's home. */
    public Attributes attributes(Loc loc, NetSpec net) {
        InternedFact changed = attributesOf(loc);
        return changed == null ? net.attributes(loc) : ((StateFact.ChangedAttributes) changed.fact()).attributes();
    }

    /** How many processes it has. */
    public long processes() {
        long total = 0;
        for (int i = start(StateFact.Kind.RUNNING); i < size && items[i].kind() == StateFact.Kind.RUNNING; i++) {
            total += counts[i];
        }
        return total;
    }

    public FactMultiset filter(Predicate<InternedFact> kept) {
        return draft().removeIf(kept.negate()).finish();
    }

    public boolean hasFreshLocalities() {
        for (int i = 0; i < size; i++) {
            if (!items[i].fresh().isEmpty()) {
                return true;
            }
        }
        return false;
    }

    /** With each fact replaced. */
    public FactMultiset map(UnaryOperator<InternedFact> replace) {
        Draft mapped = new Draft(this);
        mapped.size = 0;
        for (int i = 0; i < size; i++) {
            mapped.add(replace.apply(items[i]), counts[i]);
        }
        return mapped.finish();
    }

    /** Each of its tuples, as often as it is there. */
    public void forEachTuple(BiConsumer<Loc, TupleValue> action) {
        for (int i = 0; i < size && items[i].fact() instanceof StateFact.Stored tuple; i++) {
            for (int copy = 0; copy < counts[i]; copy++) {
                action.accept(tuple.where(), tuple.tupleValue());
            }
        }
    }

    public Draft draft() {
        return new Draft(this);
    }

    /** As {@link Arrays#binarySearch}, without a comparator to call. */
    private static int find(InternedFact[] items, int size, InternedFact item) {
        int low = 0;
        int high = size - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = InternedFact.compare(items[middle], item);
            if (order == 0) {
                return middle;
            } else if (order < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return ~low;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FactMultiset that
                && Arrays.equals(items, 0, size, that.items, 0, that.size)
                && Arrays.equals(counts, 0, size, that.counts, 0, size);
    }

    @Override
    public int hashCode() {
        long hash = 0;
        for (int i = 0; i < size; i++) {
            hash = hash * 0x9E3779B97F4A7C15L + items[i].rank + counts[i];
        }
        return Long.hashCode(hash);
    }

    /** A mutable copy, from which the next state is made. It is finished once. */
    public static final class Draft {
        private static final int SPARE = 3;

        private InternedFact[] items;
        private int[] counts;
        private int size;

        private Draft(FactMultiset facts) {
            items = Arrays.copyOf(facts.items, facts.size + SPARE);
            counts = Arrays.copyOf(facts.counts, facts.size + SPARE);
            size = facts.size;
        }

        public boolean has(InternedFact item) {
            return find(items, size, item) >= 0;
        }

        /** The first fact of a kind that passes a test; null if none does. */
        public @Nullable InternedFact first(StateFact.Kind kind, Predicate<StateFact> test) {
            for (int i = 0; i < size; i++) {
                if (items[i].kind() == kind && test.test(items[i].fact())) {
                    return items[i];
                }
            }
            return null;
        }

        public Draft add(InternedFact item) {
            return add(item, 1);
        }

        public Draft add(InternedFact item, int copies) {
            int index = find(items, size, item);
            if (index >= 0) {
                counts[index] += copies;
                return this;
            }
            if (size == items.length) {
                items = Arrays.copyOf(items, 2 * size);
                counts = Arrays.copyOf(counts, 2 * size);
            }
            move(~index, ~index + 1);
            items[~index] = item;
            counts[~index] = copies;
            return this;
        }

        /** Removes one copy of a fact that is there. */
        public Draft remove(InternedFact item) {
            int index = find(items, size, item);
            if (--counts[index] == 0) {
                move(index + 1, index);
            }
            return this;
        }

        public Draft removeIf(Predicate<InternedFact> doomed) {
            int kept = 0;
            for (int i = 0; i < size; i++) {
                if (!doomed.test(items[i])) {
                    items[kept] = items[i];
                    counts[kept++] = counts[i];
                }
            }
            size = kept;
            return this;
        }

        public FactMultiset finish() {
            return new FactMultiset(items, counts, size);
        }

        private void move(int from, int to) {
            System.arraycopy(items, from, items, to, size - from);
            System.arraycopy(counts, from, counts, to, size - from);
            size += to - from;
        }
    }
}
