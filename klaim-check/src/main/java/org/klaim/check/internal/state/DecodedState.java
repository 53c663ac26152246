package org.klaim.check.internal.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** A state of a net with the queries that steps and properties need: reach, room and matching tuples. */
public final class DecodedState implements NetView {
    private final FactMultiset facts;
    private final int tupleCount;
    private final int firstOrder;
    private final int firstActor;
    private final int firstDown;
    private final NetConstants constants;
    private final int firstLink;
    private final int firstPartition;
    private final int processes;
    private final long omittedProcesses;

    public DecodedState(NetConstants constants, FactMultiset facts) {
        this(constants, facts, 0);
    }

    /** For a part of a state that leaves out its processes, of which there are so many. */
    public DecodedState(NetConstants constants, FactMultiset facts, long omittedProcesses) {
        this.omittedProcesses = omittedProcesses;
        this.constants = constants;
        this.facts = facts;
        firstOrder = facts.start(StateFact.Kind.ARRIVAL_ORDER);
        boolean hasTimers = firstOrder > 0 && facts.get(firstOrder - 1).kind() != StateFact.Kind.STORED;
        tupleCount = hasTimers ? facts.start(StateFact.Kind.HIDDEN) : firstOrder;
        firstLink = facts.start(StateFact.Kind.LINK_CHANGE);
        firstPartition = facts.start(StateFact.Kind.PARTITIONED);
        firstDown = facts.start(StateFact.Kind.DOWN);
        firstActor = hasTimers ? facts.start(StateFact.Kind.TIMED) : firstDown;
        processes = facts.start(StateFact.Kind.RUNNING);
    }

    public FactMultiset facts() {
        return facts;
    }

    /** How many distinct tuples are in sight. They come first among the facts, and the hidden ones next. */
    public int tupleCount() {
        return tupleCount;
    }

    /** Where the facts that can make a move begin. */
    public int firstActor() {
        return firstActor;
    }

    /** The distinct processes that pass a test. */
    public List<InternedFact> processes(Predicate<StateFact.Running> wanted) {
        List<InternedFact> found = new ArrayList<>();
        for (int i = processes; i < facts.size() && facts.get(i).fact() instanceof StateFact.Running running; i++) {
            if (wanted.test(running)) {
                found.add(facts.get(i));
            }
        }
        return found;
    }

    /** Why a process at one locality cannot act on another; null if it has reach. */
    public BlockedProcess.@Nullable Why obstacle(Loc from, Loc to) {
        BlockedProcess.Why apart = apart(from, to);
        if (apart != null) {
            return apart;
        }
        return to.isPrivate() || to.equals(from.home()) || linked(from, to) ? null : BlockedProcess.Why.NO_LINK;
    }

    /** What keeps two localities apart whatever their links; null if nothing does. */
    public BlockedProcess.@Nullable Why apart(Loc from, Loc to) {
        if (!alive(to)) {
            return BlockedProcess.Why.NODE_DOWN;
        }
        boolean split = firstPartition < firstDown
                && ((StateFact.Partitioned) facts.get(firstPartition).fact()).separates(from, to);
        return split ? BlockedProcess.Why.PARTITIONED : null;
    }

    /** How many more tuples the home of a locality can take. It is negative while the node overshoots. */
    public long room(Loc where) {
        if (!constants.isBounded(where)) {
            return Integer.MAX_VALUE;
        }
        long load = 0;
        for (int i = 0; i < firstOrder; i++) {
            load += tuple(i).where().node() == where.node() ? facts.count(i) : 0;
        }
        return constants.net().capacity(where) - load;
    }

    /** The tuple that is claimed or held under a name; null once the lease has ended. */
    public @Nullable InternedFact leased(Loc lease) {
        for (int i = firstActor; i < firstOrder; i++) {
            if (lease.equals(tuple(i).status().lease())) {
                return facts.get(i);
            }
        }
        return null;
    }

    /** The fact at the index of a tuple. */
    public StateFact.Stored tuple(int index) {
        return (StateFact.Stored) facts.get(index).fact();
    }

    /** Whether the tuple at an index is at a locality and fits a template, if there is one. */
    public boolean matches(int index, Loc where, @Nullable TemplateValue pattern) {
        StateFact.Stored tuple = tuple(index);
        return tuple.where().equals(where) && (pattern == null || pattern.matches(tuple.tupleValue()));
    }

    /** The distinct tuples that a template may be given at a locality: every match, or at an ordered node the oldest. */
    public List<InternedFact> servable(Loc where, TemplateValue pattern, boolean toTake) {
        boolean ordered = constants.isOrdered(where);
        StateFact.Stored oldest = ordered ? oldestMatch(where, pattern, toTake) : null;
        List<InternedFact> found = List.of();
        for (int i = 0; i < tupleCount; i++) {
            if (ordered ? tuple(i).equals(oldest) : matches(i, where, pattern) && tuple(i).isAvailable(toTake)) {
                found = found.isEmpty() ? new ArrayList<>(2) : found;
                found.add(facts.get(i));
            }
        }
        return found;
    }

    private StateFact.@Nullable Stored oldestMatch(Loc where, TemplateValue pattern, boolean toTake) {
        for (StateFact.ArrivalOrder.Place place : places(where, pattern.size())) {
            if (!place.isVacant()
                    && place.tuple().isAvailable(toTake)
                    && pattern.matches(place.tuple().tupleValue())) {
                return place.tuple();
            }
        }
        return null;
    }

    /** Where the copies of a tuple stand in their node's order, or its vacant places; just 0 if it keeps no order. */
    public int[] positions(StateFact.Stored tuple, boolean vacant) {
        if (!constants.isOrdered(tuple.where())) {
            return new int[] {0};
        }
        List<StateFact.ArrivalOrder.Place> places =
                places(tuple.where(), tuple.tupleValue().size());
        StateFact.ArrivalOrder.Place wanted = new StateFact.ArrivalOrder.Place(tuple, vacant);
        return IntStream.range(0, places.size())
                .filter(i -> places.get(i).equals(wanted))
                .toArray();
    }

    private List<StateFact.ArrivalOrder.Place> places(Loc where, int length) {
        for (int i = firstOrder; i < firstLink; i++) {
            if (facts.get(i).fact() instanceof StateFact.ArrivalOrder order && order.covers(where, length)) {
                return order.places();
            }
        }
        return List.of();
    }

    /** The links that the state has beyond the declared ones. */
    public List<Link> extraLinks() {
        List<Link> links = new ArrayList<>();
        for (int i = firstLink; i < firstPartition; i++) {
            if (facts.get(i).fact() instanceof StateFact.LinkChange change && change.extra()) {
                links.add(change.link());
            }
        }
        return links;
    }

    @Override
    public NetSpec net() {
        return constants.net();
    }

    @Override
    public Attributes attributes(Loc node) {
        return facts.attributes(node, constants.net());
    }

    @Override
    public List<TupleValue> readAll(Loc where, TemplateValue pattern) {
        return allMatches(where, pattern, false);
    }

    /** What a {@code readall} or an {@code inall} gets. */
    public List<TupleValue> allMatches(Loc where, TemplateValue pattern, boolean toTake) {
        List<TupleValue> found = new ArrayList<>();
        for (int i = alive(where) ? 0 : tupleCount; i < tupleCount; i++) {
            if (matches(i, where, pattern) && tuple(i).isAvailable(toTake)) {
                found.addAll(Collections.nCopies(facts.count(i), tuple(i).tupleValue()));
            }
        }
        return found;
    }

    @Override
    public boolean alive(Loc where) {
        for (int i = firstDown; i < processes; i++) {
            if (((StateFact.Down) facts.get(i).fact()).node().node() == where.node()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean linked(Loc a, Loc b) {
        int links = constants.declaredLinks(a, b);
        for (int i = firstLink; i < firstPartition; i++) {
            StateFact.LinkChange change = (StateFact.LinkChange) facts.get(i).fact();
            if (change.link().equals(new Link(a, b))) {
                links += change.extra() ? facts.count(i) : -facts.count(i);
            }
        }
        return links > 0;
    }

    @Override
    public long unfinished() {
        return facts.processes() + omittedProcesses;
    }
}
