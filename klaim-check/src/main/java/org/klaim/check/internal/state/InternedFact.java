package org.klaim.check.internal.state;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.StableHashes;
import org.klaim.internal.value.Loc;

/**
 * The one shared, numbered instance of a {@link StateFact}. What is computed about a fact, such as where a process
 * goes next, is cached here for all the states that hold it.
 */
public final class InternedFact {
    private static final int KIND_SHIFT = 58;

    private final int number;
    private final StateFact fact;
    private final StateFact.Kind kind;

    /** Orders facts by kind and then by content. Numbers would not do: threads hand them out in any order. */
    final long rank;

    private final List<Loc> fresh;
    private final long shape;

    // Threads may race to fill these. They compute equal, immutable values, so a lost update only repeats work.

    /** Kept here for the reduction, which asks too often for a look-up by key. */
    public @Nullable Object footprint;

    /** Kept here for the symmetry reduction, for the same reason. */
    public @Nullable Object symmetry;

    /** Kept here for the properties: two bits for each view of a state, which say whether it includes this fact. */
    public int visibilityBits;

    private volatile @Nullable Map<Object, Object> cache;

    @SuppressWarnings("EnumOrdinal") // The kinds are declared in the order that states keep.
    InternedFact(int number, StateFact fact, long hash) {
        this.number = number;
        this.fact = fact;
        kind = fact.kind();
        rank = (long) kind.ordinal() << KIND_SHIFT | hash >>> (Long.SIZE - KIND_SHIFT);
        Map<Loc, Loc> numbered = new LinkedHashMap<>();
        StateFact anonymous = fact.renamed(loc ->
                loc.isFresh() ? numbered.computeIfAbsent(loc, first -> first.fresh(numbered.size() + 1L)) : loc);
        fresh = List.copyOf(numbered.keySet());
        shape = StableHashes.mix(fresh.isEmpty() ? hash : anonymous.fingerprint(), kind.tag);
    }

    public int number() {
        return number;
    }

    public StateFact fact() {
        return fact;
    }

    public StateFact.Kind kind() {
        return kind;
    }

    /** Its distinct fresh localities, in the order in which renaming visits them. */
    public List<Loc> fresh() {
        return fresh;
    }

    /** Equal for facts that differ only in the names of their fresh localities. */
    public long shape() {
        return shape;
    }

    /** What was cached under a key; null if nothing was. */
    public <T> @Nullable T cached(Object key, Class<T> type) {
        Map<Object, Object> known = cache;
        return known == null ? null : type.cast(known.get(key));
    }

    public <T> T cache(Object key, T value) {
        Map<Object, Object> known = cache;
        if (known == null) {
            known = new ConcurrentHashMap<>(1);
            cache = known;
        }
        known.put(key, value);
        return value;
    }

    static int compare(InternedFact a, InternedFact b) {
        return a.rank != b.rank ? Long.compare(a.rank, b.rank) : Integer.compare(a.number, b.number);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return number;
    }
}
