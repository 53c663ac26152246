package org.klaim.internal.fabric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/**
 * The part of the {@link Fabric} that gives every {@code send} its place in one order, and says who must not send for now.
 *
 * <p>A send is judged at its node before it has a place. If a message that could change it comes first, it is refused, and
 * its node judges it again: optimistic concurrency control. A node that loses again and again asks for a turn, and those
 * who can reach it then wait. They also wait for a node whose inbox is full.
 */
public final class SendOrder {
    /**
     * All of it, for a host that joins later.
     *
     * @param lastSends for each node, the place of its last send; empty if there has been none at all
     */
    public record State(long count, long reachChangedAt, List<Long> lastSends, List<Loc> full, List<Loc> turns) {
        public static final State NEW = new State(0, 0, List.of(), List.of(), List.of());
    }

    private final NetSpec net;
    private final BiPredicate<Loc, Loc> reach;
    private volatile long count;
    private volatile List<Loc> full = List.of();
    private volatile List<Loc> turns = List.of();
    private long[] lastSends = {};

    /** Of the sends up to this one, it cannot be told any more whom they reached. */
    private long reachChangedAt;

    SendOrder(NetSpec net, BiPredicate<Loc, Loc> reach) {
        this.net = net;
        this.reach = reach;
    }

    /** How many sends have their place. All of them are in the inboxes of this host. */
    public long count() {
        return count;
    }

    public boolean isFull(Loc node) {
        return full.contains(node);
    }

    public boolean wantsTurn(Loc node) {
        return turns.contains(node);
    }

    /** Why a process at a locality must wait before it sends; null if it need not. */
    public BlockedProcess.@Nullable Why obstacle(Loc from) {
        for (Loc node : full) {
            if (node.node() != from.node() && reach.test(from, node)) {
                return BlockedProcess.Why.SLOW_RECEIVER;
            }
        }
        for (Loc node : turns) {
            if (node.node() == from.node()) {
                break;
            } else if (reach.test(from, node)) {
                return BlockedProcess.Why.IN_FLIGHT;
            }
        }
        return null;
    }

    /** Says whether a send may have the next place, and notes who waits for a turn. */
    boolean admit(FabricChange.Send send, NodeStatus sender) {
        Loc home = send.message().from().home();
        if (!sender.up() || send.life() < sender.life() || send.kills() < sender.kills()) {
            return false;
        }
        boolean isStale = isOvertaken(home, send.judgedAt());
        turns = with(turns, home, isStale && send.asksForTurn() && !sender.paused());
        return !isStale;
    }

    private boolean isOvertaken(Loc home, long judgedAt) {
        for (int node = 0; judgedAt < count && node < lastSends.length; node++) {
            if (node != home.node()
                    && lastSends[node] > judgedAt
                    && (reachChangedAt > judgedAt || reach.test(net.localities().get(node), home))) {
                return true;
            }
        }
        return false;
    }

    /** A send that was admitted takes the next place. */
    void place(Loc from) {
        long place = count + 1;
        if (lastSends.length == 0) {
            lastSends = new long[net.nodes().size()];
        }
        lastSends[from.node()] = place;
        // A locality made by new has other links than its home.
        reachChangedAt = from.isFresh() ? place : reachChangedAt;
        count = place;
    }

    void setFull(Loc node, boolean isFull) {
        full = with(full, node, isFull);
    }

    void endTurn(Loc node) {
        turns = with(turns, node, false);
    }

    /** Anything else in the fabric has changed. Nobody waits for a node that could not end the wait. */
    void reachChanged(FabricSnapshot now) {
        reachChangedAt = count;
        for (Loc node : full) {
            setFull(node, now.of(node).up());
        }
        for (Loc node : turns) {
            turns = with(turns, node, now.of(node).up() && !now.of(node).paused());
        }
    }

    State state() {
        return new State(count, reachChangedAt, Arrays.stream(lastSends).boxed().toList(), full, turns);
    }

    void restore(State state) {
        reachChangedAt = state.reachChangedAt();
        lastSends = state.lastSends().stream().mapToLong(Long::longValue).toArray();
        full = state.full();
        turns = state.turns();
        count = state.count();
    }

    private static List<Loc> with(List<Loc> nodes, Loc node, boolean isMember) {
        if (nodes.contains(node) == isMember) {
            return nodes;
        }
        List<Loc> changed = new ArrayList<>(nodes);
        if (!changed.remove(node)) {
            changed.add(node);
        }
        return List.copyOf(changed);
    }
}
