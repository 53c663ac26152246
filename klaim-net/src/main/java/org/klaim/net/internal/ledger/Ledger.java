package org.klaim.net.internal.ledger;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/**
 * The state that a row of {@link Page}s amounts to. Not thread-safe.
 *
 * <p>Where a replicated node goes when its host is lost follows from this state alone, so there is no leader to elect
 * and no second step that could be missed.
 */
public final class Ledger {
    final Charter charter;
    final Fabric fabric;
    final Map<Long, Seat> seats = new LinkedHashMap<>();
    long pages;
    int faultsDone;
    long begunAtMillis;

    private final NetSpec net;

    public Ledger(NetSpec net, Charter charter) {
        this.net = net;
        this.charter = charter;
        fabric = new Fabric(net);
    }

    public Charter charter() {
        return charter;
    }

    public Fabric fabric() {
        return fabric;
    }

    /** How many pages have been applied, which is the number of the last. */
    public long pages() {
        return pages;
    }

    public void turnPage() {
        pages++;
    }

    /** When the first host let its nodes run; 0 before that. */
    public long begunAtMillis() {
        return begunAtMillis;
    }

    /** How many of the scheduled faults have had their turn. */
    public int faultsDone() {
        return faultsDone;
    }

    /** Whether a scheduled fault is next, and its node, if it has one, has had a host. */
    public boolean canBeDue(int position) {
        if (position != faultsDone || position >= net.schedule().size()) {
            return false;
        }
        Loc subject = new FabricChange.Inject(net.schedule().get(position).fault()).subject();
        return subject == null || fabric.situation().of(subject).epoch() > 0;
    }

    /** The hosts, present or dropped, by seniority. */
    public List<Seat> seats() {
        return List.copyOf(seats.values());
    }

    public List<Seat> present() {
        return seats.values().stream().filter(Seat::present).toList();
    }

    /** The hosts that have claimed nodes which a newcomer wants too. */
    public Map<Loc, Seat> rivals(Seat newcomer) {
        Set<Loc> wanted = new HashSet<>(newcomer.claims());
        Map<Loc, Seat> rivals = new TreeMap<>();
        for (Seat seat : present()) {
            if (!seat.address().equals(newcomer.address())) {
                seat.claims().stream().filter(wanted::contains).forEach(node -> rivals.put(node, seat));
            }
        }
        return rivals;
    }

    /**
     * Applies an entry, and says whether it could.
     *
     * @param follower hears each change that the fabric has accepted
     */
    public boolean apply(Entry entry, Consumer<FabricChange> follower) {
        return switch (entry) {
            case Entry.Arrive(Seat seat, Entry.Arrival how) -> arrive(seat, how, follower);
            case Entry.Drop(long host, long member) -> {
                Seat seat = seats.get(host);
                yield seat != null && seat.present() && seat.member() == member && vacate(seat, follower);
            }
            case Entry.Forget(long host) -> {
                Seat seat = seats.get(host);
                yield seat != null && !seat.present() && remove(seat, follower);
            }
            case Entry.Depart(long host) -> {
                Seat seat = seats.get(host);
                yield seat != null && remove(seat, follower);
            }
            case Entry.Apply(FabricChange change) -> change(change, follower);
            case Entry.Begin(long atMillis) -> {
                begunAtMillis = begunAtMillis == 0 ? atMillis : begunAtMillis;
                yield true;
            }
            case Entry.Due(int position) ->
                canBeDue(position)
                        && change(
                                new FabricChange.Inject(
                                        net.schedule().get(faultsDone++).fault()),
                                follower);
            case Entry.Outcome outcome -> true;
        };
    }

    private boolean arrive(Seat seat, Entry.Arrival how, Consumer<FabricChange> follower) {
        Map<Loc, Seat> rivals = rivals(seat);
        if ((how == Entry.Arrival.NEW && !rivals.isEmpty())
                || (how == Entry.Arrival.RETURNING && !seats.containsKey(seat.host()))) {
            return false;
        }
        // An address can be bound only once, so whoever had it before is dead.
        for (Seat earlier : seats()) {
            if (earlier.host() == seat.host()) {
                vacate(earlier, follower);
            } else if (earlier.address().equals(seat.address())) {
                remove(earlier, follower);
            }
        }
        List<Loc> claims =
                seat.claims().stream().filter(node -> !rivals.containsKey(node)).toList();
        seats.put(seat.host(), new Seat(seat.host(), seat.address(), seat.member(), claims, true));
        change(new FabricChange.Joined(seat.host()), follower);
        List<Loc> homeless = claims.stream()
                .filter(node -> fabric.situation().of(node).owner() == null)
                .toList();
        place(seat.host(), homeless, follower);
        handOn(follower);
        return true;
    }

    private boolean vacate(Seat seat, Consumer<FabricChange> follower) {
        seats.put(seat.host(), seat.vacated());
        place(FabricChange.NOWHERE, nodesOf(seat), follower);
        handOn(follower);
        return true;
    }

    private boolean remove(Seat seat, Consumer<FabricChange> follower) {
        seats.remove(seat.host());
        change(new FabricChange.Left(seat.host()), follower);
        handOn(follower);
        return true;
    }

    /** Gives each replicated node that has lost its host to the host that has the fewest. */
    private void handOn(Consumer<FabricChange> follower) {
        Map<Long, Long> loads = new LinkedHashMap<>();
        for (Seat seat : present()) {
            loads.put(
                    seat.host(),
                    nodesOf(seat).stream()
                            .filter(node -> net.node(node).replicated())
                            .count());
        }
        Map<Long, List<Loc>> shares = new LinkedHashMap<>();
        for (Loc node : net.localities()) {
            NodeStatus standing = fabric.situation().of(node);
            if (net.node(node).replicated() && standing.owner() == null && standing.epoch() > 0 && !loads.isEmpty()) {
                long heir = Collections.min(loads.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
                loads.merge(heir, 1L, Long::sum);
                shares.computeIfAbsent(heir, unused -> new ArrayList<>()).add(node);
            }
        }
        shares.forEach((heir, nodes) -> place(heir, nodes, follower));
    }

    private List<Loc> nodesOf(Seat seat) {
        return net.localities().stream()
                .filter(node -> fabric.situation().of(node).livesOn(seat.host()))
                .toList();
    }

    private void place(long host, List<Loc> nodes, Consumer<FabricChange> follower) {
        if (!nodes.isEmpty()) {
            change(new FabricChange.Placed(host, nodes), follower);
        }
    }

    private boolean change(FabricChange change, Consumer<FabricChange> follower) {
        boolean applied = fabric.apply(change);
        if (applied) {
            follower.accept(change);
        }
        return applied;
    }
}
