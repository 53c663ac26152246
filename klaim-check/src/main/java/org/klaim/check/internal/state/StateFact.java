package org.klaim.check.internal.state;

import java.util.List;
import java.util.function.UnaryOperator;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.lang.run.StableHashes;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Link;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** One element of a net's state, such as a tuple, a process or a crashed node. A state is a multiset of these. */
public sealed interface StateFact {
    /** Facts of one kind stand together in a state, in this order. */
    enum Kind {
        STORED(0),
        /** A tuple in sight that has a timer. */
        TIMED(9),
        /** A tuple that is claimed or delayed. */
        HIDDEN(10),
        ARRIVAL_ORDER(11),
        ATTRIBUTES(12),
        LAST_FENCE(13),
        LINK_CHANGE(1),
        PARTITIONED(2),
        DOWN(3),
        RUNNING(4),
        ORPHANED_REQUESTS(5),
        RETURNING(6),
        NEXT_SCHEDULED_FAULT(7),
        MAY_HEAL(14),
        REMAINING_BUDGET(8);

        /** Goes into hashes. It decides the order of moves, on which saved runs depend, so it never changes. */
        final int tag;

        Kind(int tag) {
            this.tag = tag;
        }
    }

    Kind kind();

    /** See {@link StableHashes}. */
    long fingerprint();

    /** With other names for its localities, which are visited in a fixed order. */
    default StateFact renamed(UnaryOperator<Loc> rename) {
        return this;
    }

    /** A tuple in a space. */
    record Stored(Loc where, TupleValue tupleValue, TupleStatus status) implements StateFact {
        public Stored(Loc where, TupleValue tupleValue) {
            this(where, tupleValue, TupleStatus.PLAIN);
        }

        public Stored with(TupleStatus changed) {
            return new Stored(where, tupleValue, changed);
        }

        /** Whether a template may be given it, to read or to take. */
        public boolean isAvailable(boolean toTake) {
            return status.phase() == TupleStatus.Phase.FREE || (!toTake && !status.isHidden());
        }

        @Override
        public Kind kind() {
            return status.isHidden() ? Kind.HIDDEN : status.hasTimer() ? Kind.TIMED : Kind.STORED;
        }

        @Override
        public long fingerprint() {
            return status.fingerprint(StableHashes.add(0, List.of(where, tupleValue.fields())));
        }

        @Override
        public Stored renamed(UnaryOperator<Loc> rename) {
            return new Stored(rename.apply(where), ActionRenaming.renamed(tupleValue, rename), status.renamed(rename));
        }
    }

    /**
     * The order of the tuples of one length at a locality of an ordered node, oldest first. No template matches tuples
     * of two lengths, so their order among each other is left out.
     */
    record ArrivalOrder(List<Place> places) implements StateFact {
        /** The place of one tuple. It is vacant while the tuple is away and may come back. */
        public record Place(long fingerprint, Stored tuple, boolean isVacant) {
            public Place(Stored tuple, boolean isVacant) {
                this(tuple.fingerprint() + (isVacant ? 1 : 0), tuple, isVacant);
            }
        }

        /** Whether it is the order of the tuples of this length at this locality. */
        public boolean covers(Loc where, int length) {
            return where().equals(where) && places.getFirst().tuple.tupleValue().size() == length;
        }

        public Loc where() {
            return places.getFirst().tuple.where();
        }

        @Override
        public Kind kind() {
            return Kind.ARRIVAL_ORDER;
        }

        @Override
        public long fingerprint() {
            long hash = 0;
            for (Place place : places) {
                hash = StableHashes.mix(hash, place.fingerprint);
            }
            return hash;
        }

        @Override
        public ArrivalOrder renamed(UnaryOperator<Loc> rename) {
            return new ArrivalOrder(places.stream()
                    .map(place -> new Place(place.tuple.renamed(rename), place.isVacant))
                    .toList());
        }
    }

    /** The attributes of a node, while they are not the declared ones. */
    record ChangedAttributes(Loc node, Attributes attributes) implements StateFact {
        @Override
        public Kind kind() {
            return Kind.ATTRIBUTES;
        }

        @Override
        public long fingerprint() {
            return StableHashes.add(
                    0,
                    List.of(
                            node,
                            List.copyOf(attributes.values().keySet()),
                            List.copyOf(attributes.values().values())));
        }

        @Override
        public ChangedAttributes renamed(UnaryOperator<Loc> rename) {
            return new ChangedAttributes(rename.apply(node), ActionRenaming.renamed(attributes, rename));
        }
    }

    /** The fencing number that a node gave last. */
    record LastFence(Loc node, long fence) implements StateFact {
        @Override
        public Kind kind() {
            return Kind.LAST_FENCE;
        }

        @Override
        public long fingerprint() {
            return StableHashes.add(fence, node);
        }

        @Override
        public LastFence renamed(UnaryOperator<Loc> rename) {
            return new LastFence(rename.apply(node), fence);
        }
    }

    /** One link more, or one fewer, than the net declares. */
    record LinkChange(Link link, boolean extra) implements StateFact {
        @Override
        public Kind kind() {
            return Kind.LINK_CHANGE;
        }

        @Override
        public long fingerprint() {
            return StableHashes.add(0, List.of(link.a(), link.b(), extra));
        }

        @Override
        public LinkChange renamed(UnaryOperator<Loc> rename) {
            return new LinkChange(new Link(rename.apply(link.a()), rename.apply(link.b())), extra);
        }
    }

    /** The partition in force. */
    record Partitioned(List<List<Loc>> groups) implements StateFact {
        @Override
        public Kind kind() {
            return Kind.PARTITIONED;
        }

        @Override
        public long fingerprint() {
            return StableHashes.add(0, groups);
        }

        @Override
        public Partitioned renamed(UnaryOperator<Loc> rename) {
            return new Partitioned(groups.stream()
                    .map(group -> group.stream().map(rename).toList())
                    .toList());
        }

        public boolean separates(Loc a, Loc b) {
            return groups.stream().anyMatch(group -> group.contains(a.home()) != group.contains(b.home()));
        }
    }

    /** A node that has crashed. */
    record Down(Loc node) implements StateFact {
        @Override
        public Kind kind() {
            return Kind.DOWN;
        }

        @Override
        public long fingerprint() {
            return StableHashes.add(0, node);
        }

        @Override
        public Down renamed(UnaryOperator<Loc> rename) {
            return new Down(rename.apply(node));
        }
    }

    /** A process at its next action, with the actions that it has given up on. */
    record Running(ProcessSnapshot process, Action action, LateRequests lateRequests) implements StateFact {
        @Override
        public Kind kind() {
            return Kind.RUNNING;
        }

        @Override
        public long fingerprint() {
            return StableHashes.mix(
                    ActionHashes.fingerprint(process.fingerprint(), action), lateRequests.fingerprint());
        }

        @Override
        public Running renamed(UnaryOperator<Loc> rename) {
            return new Running(
                    process.renamed(rename),
                    ActionRenaming.renamed(action, process.here(), rename),
                    lateRequests.renamed(rename));
        }
    }

    /** The actions that a process had given up on when it ended. */
    record OrphanedRequests(Loc from, LateRequests lateRequests) implements StateFact {
        /** What a process would leave if it ended now; orphaned requests themselves. */
        public static OrphanedRequests of(StateFact fact) {
            return fact instanceof Running running
                    ? new OrphanedRequests(running.process().here(), running.lateRequests())
                    : (OrphanedRequests) fact;
        }

        @Override
        public Kind kind() {
            return Kind.ORPHANED_REQUESTS;
        }

        @Override
        public long fingerprint() {
            return StableHashes.add(lateRequests.fingerprint(), from);
        }

        @Override
        public OrphanedRequests renamed(UnaryOperator<Loc> rename) {
            return new OrphanedRequests(rename.apply(from), lateRequests.renamed(rename));
        }
    }

    /**
     * A tuple that was taken for a process that had given up, on its way back.
     *
     * @param atRisk whether the taker's node has crashed since, so that it may never arrive
     */
    record Returning(Stored tuple, Loc taker, boolean atRisk) implements StateFact {
        @Override
        public Kind kind() {
            return Kind.RETURNING;
        }

        @Override
        public long fingerprint() {
            return StableHashes.add(tuple.fingerprint(), List.of(taker, atRisk));
        }

        @Override
        public Returning renamed(UnaryOperator<Loc> rename) {
            return new Returning(tuple.renamed(rename), rename.apply(taker), atRisk);
        }
    }

    /** The position of the next scheduled fault. */
    record NextScheduledFault(int next) implements StateFact {
        @Override
        public Kind kind() {
            return Kind.NEXT_SCHEDULED_FAULT;
        }

        @Override
        public long fingerprint() {
            return StableHashes.mix(0, next);
        }
    }

    /** Says that the partition in force came from a budget, and so may heal at any moment. */
    record MayHeal() implements StateFact {
        @Override
        public Kind kind() {
            return Kind.MAY_HEAL;
        }

        @Override
        public long fingerprint() {
            return 0;
        }
    }

    /** What is left of the budget at a position, and the nodes that it may still be spent on. */
    record RemainingBudget(int budget, int left, List<Loc> among) implements StateFact {
        @Override
        public Kind kind() {
            return Kind.REMAINING_BUDGET;
        }

        @Override
        public long fingerprint() {
            return StableHashes.add(StableHashes.mix(StableHashes.mix(0, budget), left), among);
        }

        @Override
        public RemainingBudget renamed(UnaryOperator<Loc> rename) {
            return new RemainingBudget(
                    budget, left, among.stream().map(rename).sorted().toList());
        }
    }
}
