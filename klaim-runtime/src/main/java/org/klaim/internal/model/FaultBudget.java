package org.klaim.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.Loc;

/** At most {@code count} faults of one kind among some declared nodes; for cuts, on links with both ends there. */
public record FaultBudget(Kind kind, int count, List<Loc> among) {
    /** The faults that a budget can be spent on. */
    public enum Kind {
        CRASH,
        WIPE,
        KILL,
        LOSE,
        CUT,
        /** A tuple is doubled. */
        DUPLICATE,
        /** A crashed node restarts. */
        RESTART,
        /** The nodes are split in two, and may heal. */
        PARTITION,
        /** A failure detector errs. */
        SUSPECT;

        /** The fault of this kind at one node; null for a kind that concerns several. */
        public @Nullable Fault at(Loc node) {
            return switch (this) {
                case CRASH -> new Fault.OfNode(Fault.Kind.CRASH, node);
                case WIPE -> new Fault.OfNode(Fault.Kind.WIPE, node);
                case KILL -> new Fault.OfNode(Fault.Kind.KILL, node);
                case RESTART -> new Fault.OfNode(Fault.Kind.RESTART, node);
                case LOSE -> new Fault.Lose(node, null);
                case DUPLICATE -> new Fault.Duplicate(node, null);
                case CUT, PARTITION, SUSPECT -> null;
            };
        }
    }

    /** Whether a fault of this budget can be planned at a node. Any node's detector can err about those of a budget. */
    public boolean canStrikeAt(Loc node) {
        return kind == Kind.SUSPECT ? !among.isEmpty() : among.contains(node);
    }

    /** A partition that cuts one of this budget's nodes off from the rest, alone or with others; null if none can. */
    public Fault.@Nullable Partition partition(Loc member, int nodesOfNet, RandomGenerator random) {
        List<Loc> others = new ArrayList<>(among);
        others.remove(member);
        Collections.shuffle(others, random);
        int most = Math.min(others.size(), nodesOfNet - 2);
        if (most < 0) {
            return null;
        }
        Set<Loc> group = new HashSet<>(others.subList(0, random.nextInt(most + 1)));
        group.add(member);
        // A split of all the nodes is written, as the checker does, by the side without the last.
        boolean isListed = among.size() < nodesOfNet || !group.contains(among.getLast());
        return new Fault.Partition(List.of(
                among.stream().filter(node -> group.contains(node) == isListed).toList()));
    }
}
