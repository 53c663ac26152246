package org.klaim.check.internal.symmetry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.Orbits;
import org.klaim.internal.lang.run.StableHashes;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.model.SymmetricFamily;
import org.klaim.internal.value.Loc;

/**
 * Picks one state from all those that differ by a permutation of symmetric nodes. Thread-safe.
 *
 * <p>Each member gets a colour: a hash of the facts that mention it, and of the colours of the other members in them.
 * The members are then renumbered in the order of their colours. As with any colour refinement, two states of a rare,
 * very regular shape may not be recognised as one, which costs a duplicate and no answer.
 */
public final class SymmetryReduction {
    /**
     * The members that a fact mentions, each with a hash of its role there that no permutation changes.
     *
     * @param orbit equal for the facts that permutations make of each other
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Mentions(int[] members, long[] roles, long orbit) {}

    private record Mention(InternedFact fact, int member) {}

    private final NetConstants constants;
    private final List<SymmetricFamily> families;
    private final List<NodePermutation> generators = new ArrayList<>();
    private final BitSet members = new BitSet();
    private final Map<Mention, Long> roles = new ConcurrentHashMap<>();

    public SymmetryReduction(NetConstants constants) {
        this.constants = constants;
        families = constants.net().symmetricFamilies();
        for (SymmetricFamily family : families) {
            generators.addAll(NodePermutation.generators(constants.net(), family));
            family.members().forEach(member -> members.set(member.node()));
        }
    }

    public boolean isMember(Loc loc) {
        return members.get(loc.node());
    }

    /** A hash that is equal for facts that differ only by a permutation and the names of fresh localities. */
    public long orbitHash(InternedFact fact) {
        return mentions(fact).orbit;
    }

    /** All the states, or parts of states, that permutations make of one. */
    public Set<FactMultiset> orbit(FactMultiset facts) {
        return Orbits.of(facts, generators, this::permuted, Integer.MAX_VALUE);
    }

    public FactMultiset permuted(FactMultiset facts, NodePermutation permutation) {
        return facts.map(fact -> permuted(fact, permutation));
    }

    InternedFact permuted(InternedFact fact, NodePermutation permutation) {
        int[] mentioned = mentions(fact).members;
        Integer[] images = new Integer[mentioned.length];
        boolean moves = false;
        for (int i = 0; i < images.length; i++) {
            images[i] = permutation.image(mentioned[i]);
            moves |= permutation.image(mentioned[i]) != mentioned[i];
        }
        if (!moves) {
            return fact;
        }
        Object key = images.length == 1 ? images[0] : List.of(images);
        InternedFact known = fact.cached(key, InternedFact.class);
        return known != null
                ? known
                : fact.cache(key, constants.intern(fact.fact().renamed(permutation)));
    }

    /** The permutation that turns a state into the one that stands for it. */
    public NodePermutation toRepresentative(FactMultiset state) {
        long[] colours = colours(state);
        int[] images = NodePermutation.identity(constants.net());
        for (SymmetricFamily family : families) {
            List<Loc> sorted = new ArrayList<>(family.members());
            sorted.sort(Comparator.comparingLong(member -> colours[member.node()]));
            for (int i = 0; i < sorted.size(); i++) {
                images[sorted.get(i).node()] = family.members().get(i).node();
            }
        }
        return new NodePermutation(constants.net().localities(), images);
    }

    private long[] colours(FactMultiset state) {
        long[] colours = refined(state, new long[members.length()]);
        boolean related = false;
        for (int i = 0; i < state.size(); i++) {
            related |= mentions(state.get(i)).members.length > 1;
        }
        // Members of one colour that no fact relates are interchangeable. Otherwise one of them is singled out.
        while (related) {
            long[] finer = refined(state, colours);
            if (distinct(finer) == distinct(colours)) {
                int tied = firstOfLeastTie(finer);
                if (tied < 0) {
                    return finer;
                }
                finer[tied] = StableHashes.mix(finer[tied], 1);
            }
            colours = finer;
        }
        return colours;
    }

    private long[] refined(FactMultiset state, long[] colours) {
        long[] finer = new long[colours.length];
        for (int member = 0; member < finer.length; member++) {
            finer[member] = StableHashes.mix(colours[member], 0);
        }
        for (int i = 0; i < state.size(); i++) {
            Mentions mentions = mentions(state.get(i));
            long colour = state.count(i);
            for (int j = 0; j < mentions.members.length; j++) {
                colour += StableHashes.mix(mentions.roles[j], colours[mentions.members[j]]);
            }
            for (int j = 0; j < mentions.members.length; j++) {
                finer[mentions.members[j]] += StableHashes.mix(colour, mentions.roles[j]);
            }
        }
        return finer;
    }

    private int distinct(long[] colours) {
        long[] sorted = sortedColours(colours);
        int distinct = 0;
        for (int i = 0; i < sorted.length; i++) {
            distinct += i == 0 || sorted[i] != sorted[i - 1] ? 1 : 0;
        }
        return distinct;
    }

    /** The first member with the least colour that several have; -1 if all differ. */
    private int firstOfLeastTie(long[] colours) {
        long[] sorted = sortedColours(colours);
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] == sorted[i - 1]) {
                int member = members.nextSetBit(0);
                while (colours[member] != sorted[i]) {
                    member = members.nextSetBit(member + 1);
                }
                return member;
            }
        }
        return -1;
    }

    private long[] sortedColours(long[] colours) {
        long[] sorted = new long[members.cardinality()];
        for (int i = 0, member = members.nextSetBit(0); member >= 0; member = members.nextSetBit(member + 1)) {
            sorted[i++] = colours[member];
        }
        Arrays.sort(sorted);
        return sorted;
    }

    private Mentions mentions(InternedFact fact) {
        if (fact.symmetry instanceof Mentions known) {
            return known;
        }
        BitSet found = new BitSet();
        fact.fact().renamed((ValueRewriter.NodeRenaming) loc -> {
            found.set(loc.node());
            return loc;
        });
        found.and(members);
        int[] mentioned = found.stream().toArray();
        long[] itsRoles = found.stream()
                .mapToLong(member -> role(new Mention(fact, member)))
                .toArray();
        Mentions mentions =
                new Mentions(mentioned, itsRoles, Arrays.stream(itsRoles).min().orElse(fact.shape()));
        fact.symmetry = mentions;
        return mentions;
    }

    /** The least hash of all that permutations make of a mention. */
    private long role(Mention mention) {
        Long known = roles.get(mention);
        if (known != null) {
            return known;
        }
        Set<Mention> orbit = Orbits.of(mention, generators, this::permuted, Integer.MAX_VALUE);
        long least = orbit.stream()
                .mapToLong(each -> StableHashes.mix(each.fact.shape(), each.member))
                .min()
                .orElseThrow();
        orbit.forEach(each -> roles.put(each, least));
        return least;
    }

    private Mention permuted(Mention mention, NodePermutation generator) {
        InternedFact known = mention.fact.cached(generator, InternedFact.class);
        InternedFact image = known != null
                ? known
                : mention.fact.cache(
                        generator, constants.intern(mention.fact.fact().renamed(generator)));
        return new Mention(image, generator.image(mention.member));
    }
}
