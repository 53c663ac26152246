package org.klaim.internal.fabric;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/**
 * The state that nodes share, as a deterministic state machine of {@link FabricChange}s.
 *
 * <p>One JVM has one fabric; in a cluster each host has a copy. Nodes only read it. Changes are applied one at a time,
 * while any thread may read.
 */
public final class Fabric {
    private static final int ERA_SHIFT = 32;

    private final LinkMultiset links;
    private final SendOrder sends;
    private final MessageRouter router;
    private volatile FabricSnapshot snapshot;

    /**
     * All of a fabric's state, for a host that joins later.
     *
     * @param extraLinks how the number of links of each pair differs from what {@code link all} gives, in order
     */
    public record State(FabricSnapshot snapshot, Map<Link, Integer> extraLinks, SendOrder.State sends) {}

    /** The declared links, with no host and so no node up yet. */
    public Fabric(NetSpec net) {
        links = new LinkMultiset(net);
        List<NodeStatus> statuses = Collections.nCopies(net.nodes().size(), NodeStatus.UNPLACED);
        snapshot = new FabricSnapshot(Set.of(), statuses, List.of(), Map.of());
        sends = new SendOrder(net, (from, to) -> obstacle(snapshot, from, to) == null);
        router = new MessageRouter(net, this, sends);
    }

    /** A new object after every change, but for changes of links. */
    public FabricSnapshot snapshot() {
        return snapshot;
    }

    public int links(Loc a, Loc b) {
        return links.count(a, b);
    }

    public SendOrder sends() {
        return sends;
    }

    public MessageRouter router() {
        return router;
    }

    public State state() {
        return new State(snapshot, links.extra(), sends.state());
    }

    /** Goes on from a time far beyond that of an earlier fabric, since nodes may have seen sends that its log has lost. */
    public void skipSendsOf(Fabric earlier) {
        long count = earlier.sends.count();
        if (count > 0) {
            long next = ((count >> ERA_SHIFT) + 1) << ERA_SHIFT;
            sends.restore(new SendOrder.State(next, next, List.of(), List.of(), List.of()));
        }
    }

    /** Lets the epochs of a new fabric go on from those that the nodes had in an earlier run. */
    public void resume(List<Integer> epochs) {
        FabricSnapshot now = snapshot;
        List<NodeStatus> statuses = epochs.stream().map(NodeStatus::unplaced).toList();
        snapshot = new FabricSnapshot(now.hosts(), statuses, now.sides(), now.conditions());
    }

    public void restore(State state) {
        links.restore(state.extraLinks());
        snapshot = state.snapshot();
        router.restore(state.sends());
        router.wakeWaiting();
    }

    /** Why a process at one locality cannot act on another; null if it has reach. */
    public BlockedProcess.@Nullable Why obstacle(FabricSnapshot now, Loc from, Loc to) {
        BlockedProcess.Why apart = now.apart(from, to);
        if (apart != null) {
            return apart;
        }
        return to.isPrivate() || to.equals(from.home()) || links.count(from, to) > 0
                ? null
                : BlockedProcess.Why.NO_LINK;
    }

    /** Why a {@code login} or {@code logout} must wait; null if it need not. */
    public BlockedProcess.@Nullable Why obstacle(FabricSnapshot now, Loc from, Action.Relink action) {
        BlockedProcess.Why apart = now.apart(from, action.peer());
        if (apart != null) {
            return apart;
        }
        if (now.of(from).paused() || now.of(action.peer()).paused()) {
            return BlockedProcess.Why.PAUSED;
        }
        return action.login() || links.count(from, action.peer()) > 0 ? null : BlockedProcess.Why.NO_LINK;
    }

    /** Applies a change, and says whether it could. Whether a kill or a loss finds a victim, only its node knows. */
    public boolean apply(FabricChange change) {
        boolean applied = change(change);
        if (change instanceof FabricChange.Left || change instanceof FabricChange.Placed) {
            router.placementChanged();
        }
        if (applied && !(change instanceof FabricChange.OfSends)) {
            sends.reachChanged(snapshot);
        }
        router.wakeWaiting();
        return applied;
    }

    private boolean change(FabricChange change) {
        FabricSnapshot now = snapshot;
        switch (change) {
            case FabricChange.Send send -> router.send(send);
            case FabricChange.Backlog(Loc node, boolean isFull) ->
                sends.setFull(node, isFull && now.of(node).up());
            case FabricChange.EndTurn(Loc node) -> sends.endTurn(node);
            case FabricChange.Inject(Fault fault) -> {
                return inject(now, fault);
            }
            case FabricChange.Relink(Loc from, Action.Relink action, int life, int kills) -> {
                return life >= now.of(from).life()
                        && kills >= now.of(from).kills()
                        && obstacle(now, from, action) == null
                        && links.change(new Link(from, action.peer()), action.login());
            }
            case FabricChange.Joined(long host) -> {
                Set<Long> hosts = new TreeSet<>(now.hosts());
                hosts.add(host);
                snapshot = new FabricSnapshot(hosts, now.statuses(), now.sides(), now.conditions());
            }
            case FabricChange.Left(long host) -> {
                Set<Long> hosts = new TreeSet<>(now.hosts());
                if (!hosts.remove(host)) {
                    return false;
                }
                List<NodeStatus> statuses = new ArrayList<>(now.statuses());
                statuses.replaceAll(s -> s.owner() != null && s.owner().host() == host ? s.orphaned() : s);
                snapshot = new FabricSnapshot(hosts, statuses, now.sides(), now.conditions());
            }
            case FabricChange.Placed(long host, List<Loc> nodes) -> {
                if (host != FabricChange.NOWHERE && !now.hosts().contains(host)) {
                    return false;
                }
                List<NodeStatus> statuses = new ArrayList<>(now.statuses());
                for (Loc node : nodes) {
                    NodeStatus old = now.of(node);
                    statuses.set(
                            node.node(), host == FabricChange.NOWHERE ? old.orphaned() : old.placed(node.node(), host));
                }
                snapshot = new FabricSnapshot(now.hosts(), statuses, now.sides(), now.conditions());
            }
        }
        return true;
    }

    private boolean inject(FabricSnapshot now, Fault fault) {
        return switch (fault) {
            case Fault.OfNode(Fault.Kind kind, Loc node) ->
                stand(now, node, now.of(node).after(kind));
            case Fault.Lose lose -> now.of(lose.node()).up();
            case Fault.Duplicate duplicate -> now.of(duplicate.node()).up();
            case Fault.Suspect suspect -> now.of(suspect.by()).up();
            case Fault.Cut(Link link) -> links.change(link, false);
            case Fault.Mend(Link link) -> links.change(link, true);
            case Fault.Partition(List<List<Loc>> groups) -> partition(now, groups);
            case Fault.Slow(Loc from, Loc to, boolean bothWays, long delay, long jitter) ->
                spoil(now, from, to, bothWays, old -> new LinkConditions(delay, jitter, old.loss(), old.duplicate()));
            case Fault.Flaky(Loc from, Loc to, boolean bothWays, double loss, double duplicate) ->
                spoil(
                        now,
                        from,
                        to,
                        bothWays,
                        old -> new LinkConditions(old.delayNanos(), old.jitterNanos(), loss, duplicate));
        };
    }

    private boolean stand(FabricSnapshot now, Loc node, @Nullable NodeStatus next) {
        if (next == null) {
            return false;
        }
        List<NodeStatus> statuses = new ArrayList<>(now.statuses());
        statuses.set(node.node(), next);
        snapshot = new FabricSnapshot(now.hosts(), statuses, now.sides(), now.conditions());
        return true;
    }

    private boolean partition(FabricSnapshot now, List<List<Loc>> groups) {
        if (groups.isEmpty() && now.sides().isEmpty()) {
            return false;
        }
        List<Integer> sides = new ArrayList<>(
                Collections.nCopies(groups.isEmpty() ? 0 : now.statuses().size(), 0));
        for (int group = 0; group < groups.size(); group++) {
            for (Loc node : groups.get(group)) {
                sides.set(node.node(), group + 1);
            }
        }
        snapshot = new FabricSnapshot(now.hosts(), now.statuses(), sides, now.conditions());
        return true;
    }

    private boolean spoil(
            FabricSnapshot now, Loc from, Loc to, boolean bothWays, UnaryOperator<LinkConditions> change) {
        Map<LinkConditions.Way, LinkConditions> conditions = new LinkedHashMap<>(now.conditions());
        conditions.put(
                new LinkConditions.Way(from.node(), to.node()), change.apply(now.conditions(from.node(), to.node())));
        if (bothWays) {
            conditions.put(
                    new LinkConditions.Way(to.node(), from.node()),
                    change.apply(now.conditions(to.node(), from.node())));
        }
        conditions.values().removeIf(LinkConditions::isFair);
        snapshot = new FabricSnapshot(now.hosts(), now.statuses(), now.sides(), conditions);
        return true;
    }
}
