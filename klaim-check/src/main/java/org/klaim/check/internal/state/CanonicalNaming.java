package org.klaim.check.internal.state;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.StableHashes;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Fault;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;

/**
 * Brings a state into a canonical form, in which fresh localities that nobody knows any more are gone, and the rest
 * have the secrets 2, 4, 6 and so on. Odd secrets are left for {@code new}.
 *
 * <p>Localities are told apart by colouring them with what surrounds them. That is not a perfect test of isomorphism,
 * but a miss only costs a duplicate state.
 *
 * <p>Real secrets are random, so a process that sorts fresh localities may see them in any order. Once one does, or a property, the
 * search starts again in <em>ordered</em> mode, where renaming keeps their order and {@code new} tries every position.
 */
public final class CanonicalNaming {
    private static final int COLOURING_ROUNDS = 3;
    private static final int MOST_REORDERINGS = 24;

    private final NetConstants constants;

    /** Whether anything could tell that a process which waits for ever is still there. */
    private final boolean keepsStuckProcesses;

    public CanonicalNaming(NetConstants constants, boolean countsProcesses) {
        this.constants = constants;
        keepsStuckProcesses = countsProcesses
                || constants.schedule().stream()
                        .anyMatch(fault -> fault instanceof Fault.OfNode one && one.kind() == Fault.Kind.KILL);
    }

    /** The localities that {@code new} may make in a canonical state. */
    public static List<Loc> unused(FactMultiset state, Loc maker, boolean ordered) {
        Set<Loc> choices = new TreeSet<>(List.of(maker.fresh(1)));
        for (int i = 0; ordered && i < state.size(); i++) {
            for (Loc known : state.get(i).fresh()) {
                if (known.node() == maker.node()) {
                    choices.add(maker.fresh(known.secret() + 1));
                }
            }
        }
        return List.copyOf(choices);
    }

    /** Whether the order of two values, or of the keys of a map in one of them, depends on secrets. */
    public static boolean decidesOrder(Object a, Object b) {
        Object mirroredA = ValueRewriter.localities(a, CanonicalNaming::mirrored);
        Object mirroredB = ValueRewriter.localities(b, CanonicalNaming::mirrored);
        return Integer.signum(Values.compare(mirroredA, mirroredB)) != Integer.signum(Values.compare(a, b))
                || !localities(a, CanonicalNaming::mirrored).equals(localities(mirroredA, UnaryOperator.identity()))
                || !localities(b, CanonicalNaming::mirrored).equals(localities(mirroredB, UnaryOperator.identity()));
    }

    /** Reverses the order of the fresh localities of each node. */
    public static Loc mirrored(Loc loc) {
        return loc.fresh(-loc.secret());
    }

    /** The localities of a value from left to right, each renamed. */
    public static List<Loc> localities(Object value, UnaryOperator<Loc> rename) {
        List<Loc> found = new ArrayList<>();
        ValueRewriter.localities(value, loc -> {
            found.add(rename.apply(loc));
            return loc;
        });
        return found;
    }

    public FactMultiset canonical(FactMultiset state) {
        if (!state.hasFreshLocalities()) {
            return state;
        }
        FactMultiset live = withoutGarbage(state);
        return renamed(live, names(live, constants.keepsFreshOrder()));
    }

    /** Some facts with their fresh localities in other orders: all of them for up to four, and else a sample. */
    public Set<FactMultiset> reorderings(FactMultiset facts) {
        Map<Integer, Set<Loc>> byHome = new TreeMap<>();
        for (int i = 0; i < facts.size(); i++) {
            facts.get(i)
                    .fresh()
                    .forEach(loc -> byHome.computeIfAbsent(loc.node(), unused -> new TreeSet<>())
                            .add(loc));
        }
        List<Map<Loc, Loc>> rotations = new ArrayList<>();
        for (Set<Loc> siblings : byHome.values()) {
            List<Loc> all = List.copyOf(siblings);
            if (all.size() > 1) {
                rotations.add(Map.of(all.get(0), all.get(1), all.get(1), all.get(0)));
                Map<Loc, Loc> rotation = new HashMap<>();
                IntStream.range(0, all.size()).forEach(i -> rotation.put(all.get(i), all.get((i + 1) % all.size())));
                rotations.add(rotation);
            }
        }
        return Orbits.of(facts, rotations, this::renamed, MOST_REORDERINGS);
    }

    /** The name that {@link #canonical} gives to each fresh locality that it keeps. */
    public Map<Loc, Loc> canonicalNames(FactMultiset state) {
        return names(withoutGarbage(state), constants.keepsFreshOrder());
    }

    /** The canonical form of some tuples on their own. */
    public FactMultiset canonicalTuples(FactMultiset tuples) {
        return renamed(tuples, names(tuples, false));
    }

    private FactMultiset withoutGarbage(FactMultiset state) {
        DecodedState decoded = new DecodedState(constants, state);
        Map<Loc, List<InternedFact>> hanging = new HashMap<>();
        Deque<InternedFact> kept = new ArrayDeque<>();
        for (int i = 0; i < state.size(); i++) {
            InternedFact item = state.get(i);
            if (!item.fresh().isEmpty() && item.kind() != StateFact.Kind.LINK_CHANGE) {
                Loc anchor = anchor(item.fact(), decoded);
                (anchor == null ? kept : hanging.computeIfAbsent(anchor, unused -> new ArrayList<>())).add(item);
            }
        }
        Set<Loc> known = new HashSet<>();
        while (!kept.isEmpty()) {
            for (Loc loc : kept.remove().fresh()) {
                if (known.add(loc)) {
                    kept.addAll(hanging.getOrDefault(loc, List.of()));
                }
            }
        }
        return state.filter(item -> known.containsAll(item.fresh()));
    }

    /** The fresh locality that somebody else must know for a fact to matter; null if it matters anyway. */
    private @Nullable Loc anchor(StateFact fact, DecodedState decoded) {
        if (fact instanceof StateFact.Stored(Loc where, TupleValue unused, TupleStatus status)) {
            // A hidden tuple may still wake a process that waits there.
            return where.isFresh() && !constants.isBounded(where) && !status.isHidden() ? where : null;
        }
        if (fact instanceof StateFact.ArrivalOrder order) {
            return order.where().isFresh() && !constants.isBounded(order.where()) ? order.where() : null;
        }
        if (!keepsStuckProcesses
                && fact instanceof StateFact.Running running
                && running.action() instanceof Action.Query query
                && query.target().isFresh()
                && query.verb().waits()
                && !running.process().isTimed()
                && running.lateRequests().isEmpty()
                && IntStream.range(0, decoded.tupleCount())
                        .noneMatch(i -> decoded.matches(i, query.target(), query.pattern()))) {
            return query.target();
        }
        return null;
    }

    private static Map<Loc, Loc> names(FactMultiset state, boolean keepOrder) {
        List<Integer> holders = new ArrayList<>();
        for (int i = 0; i < state.size(); i++) {
            if (!state.get(i).fresh().isEmpty()) {
                holders.add(i);
            }
        }
        if (!keepOrder) {
            long[] colours = colours(state, holders);
            holders.sort(Comparator.comparingLong(index -> colours[index]));
        }
        Set<Loc> inOrder = keepOrder ? new TreeSet<>() : new LinkedHashSet<>();
        holders.forEach(index -> inOrder.addAll(state.get(index).fresh()));
        Map<Loc, Loc> names = new HashMap<>();
        inOrder.forEach(loc -> names.put(loc, loc.fresh(2L * (names.size() + 1))));
        return names;
    }

    /** For each fact, a hash of it and its surroundings that does not depend on any secret. */
    private static long[] colours(FactMultiset state, List<Integer> holders) {
        long[] colours = new long[state.size()];
        holders.forEach(
                index -> colours[index] = StableHashes.mix(state.get(index).shape(), state.count(index)));
        for (int round = 0; round < COLOURING_ROUNDS && !areDistinct(colours, holders); round++) {
            Map<Loc, Long> ofLocality = new HashMap<>();
            for (int index : holders) {
                List<Loc> fresh = state.get(index).fresh();
                for (int position = 0; position < fresh.size(); position++) {
                    ofLocality.merge(fresh.get(position), StableHashes.mix(colours[index], position), Long::sum);
                }
            }
            for (int index : holders) {
                for (Loc loc : state.get(index).fresh()) {
                    colours[index] = StableHashes.mix(colours[index], ofLocality.getOrDefault(loc, 0L));
                }
            }
        }
        return colours;
    }

    private static boolean areDistinct(long[] colours, List<Integer> holders) {
        Set<Long> seen = new HashSet<>();
        return holders.stream().allMatch(index -> seen.add(colours[index]));
    }

    private FactMultiset renamed(FactMultiset state, Map<Loc, Loc> names) {
        FactMultiset.Draft result = state.draft().removeIf(item -> !item.fresh().isEmpty());
        for (int i = 0; i < state.size(); i++) {
            if (!state.get(i).fresh().isEmpty()) {
                result.add(renamed(state.get(i), names), state.count(i));
            }
        }
        return result.finish();
    }

    private InternedFact renamed(InternedFact item, Map<Loc, Loc> names) {
        List<Loc> wanted = new ArrayList<>(item.fresh());
        wanted.replaceAll(loc -> names.getOrDefault(loc, loc));
        if (wanted.equals(item.fresh())) {
            return item;
        }
        InternedFact known = item.cached(wanted, InternedFact.class);
        return known != null
                ? known
                : item.cache(wanted, constants.intern(item.fact().renamed(loc -> names.getOrDefault(loc, loc))));
    }
}
