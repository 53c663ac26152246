package org.klaim.internal.wire;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.fabric.LinkConditions;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.fabric.SendOrder;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/** The changes of the fabric, and its whole state. */
record FabricCodec(NetSpec net, ValueCodec values, FaultCodec faults, AttributeCodec attributes) {
    private static final int INJECT = 0;
    private static final int RELINK = 1;
    private static final int JOINED = 2;
    private static final int LEFT = 3;
    private static final int PLACED = 4;
    private static final int SEND = 5;
    private static final int BACKLOG = 6;
    private static final int END_TURN = 7;

    void change(WireEncoder out, FabricChange change) {
        switch (change) {
            case FabricChange.Inject inject -> {
                out.tag(INJECT);
                faults.fault(out, inject.fault());
            }
            case FabricChange.Relink relink -> {
                out.tag(RELINK);
                values.loc(out, relink.from());
                values.loc(out, relink.action().peer());
                out.flag(relink.action().login());
                out.number(relink.life());
                out.number(relink.kills());
            }
            case FabricChange.Send send -> {
                out.tag(SEND);
                attributes.message(out, send.message());
                out.number(send.number());
                out.number(send.life());
                out.number(send.kills());
                ActionCodec.orNever(out, send.judgedAt());
                out.flag(send.asksForTurn());
            }
            case FabricChange.Backlog backlog -> {
                out.tag(BACKLOG);
                out.number(backlog.node().node());
                out.flag(backlog.isFull());
            }
            case FabricChange.EndTurn end -> {
                out.tag(END_TURN);
                out.number(end.node().node());
            }
            case FabricChange.Joined joined -> {
                out.tag(JOINED);
                out.number(joined.host());
            }
            case FabricChange.Left left -> {
                out.tag(LEFT);
                out.number(left.host());
            }
            case FabricChange.Placed placed -> {
                out.tag(PLACED);
                out.number(placed.host());
                out.list(placed.nodes(), loc -> out.number(loc.node()));
            }
        }
    }

    FabricChange change(WireDecoder in) {
        int tag = in.tag();
        return switch (tag) {
            case INJECT -> new FabricChange.Inject(faults.fault(in));
            case RELINK ->
                new FabricChange.Relink(
                        values.loc(in), new Action.Relink(values.loc(in), in.flag()), in.small(), in.small());
            case SEND ->
                new FabricChange.Send(
                        attributes.message(in),
                        in.natural(),
                        in.small(),
                        in.small(),
                        ActionCodec.orNever(in),
                        in.flag());
            case BACKLOG -> new FabricChange.Backlog(in.choice(net.localities()), in.flag());
            case END_TURN -> new FabricChange.EndTurn(in.choice(net.localities()));
            case JOINED -> new FabricChange.Joined(in.number());
            case LEFT -> new FabricChange.Left(in.number());
            case PLACED -> new FabricChange.Placed(in.number(), in.list(() -> in.choice(net.localities())));
            default -> throw WireDecoder.unknown("change", tag);
        };
    }

    /** Nothing may follow it, since a net that has never sent leaves its last part out. */
    void state(WireEncoder out, Fabric.State state) {
        FabricSnapshot snapshot = state.snapshot();
        out.list(snapshot.hosts(), out::number);
        snapshot.statuses().forEach(status -> status(out, status));
        out.list(snapshot.sides(), side -> out.number(side));
        out.list(snapshot.conditions().entrySet(), entry -> conditions(out, entry.getKey(), entry.getValue()));
        out.list(state.extraLinks().entrySet(), entry -> {
            values.loc(out, entry.getKey().a());
            values.loc(out, entry.getKey().b());
            out.signed(entry.getValue());
        });
        if (!state.sends().equals(SendOrder.State.NEW)) {
            sends(out, state.sends());
        }
    }

    private static void sends(WireEncoder out, SendOrder.State sends) {
        out.number(sends.count());
        out.number(sends.reachChangedAt());
        out.list(sends.lastSends(), out::number);
        out.list(sends.full(), node -> out.number(node.node()));
        out.list(sends.turns(), node -> out.number(node.node()));
    }

    private SendOrder.State sends(WireDecoder in) {
        Supplier<Loc> node = () -> in.choice(net.localities());
        SendOrder.State sends =
                new SendOrder.State(in.natural(), in.natural(), in.list(in::natural), in.list(node), in.list(node));
        if (!sends.lastSends().isEmpty()
                && sends.lastSends().size() != net.nodes().size()) {
            throw new MalformedFrameException("the order of sends does not cover the nodes of this net");
        }
        return sends;
    }

    Fabric.State state(WireDecoder in) {
        Set<Long> hosts = new TreeSet<>(in.list(in::number));
        List<NodeStatus> statuses = new ArrayList<>();
        net.localities().forEach(loc -> statuses.add(status(in, loc)));
        List<Integer> sides = in.list(in::small);
        if (!sides.isEmpty() && sides.size() != statuses.size()) {
            throw new MalformedFrameException("a partition does not cover the nodes of this net");
        }
        Map<LinkConditions.Way, LinkConditions> conditions = map(
                in,
                () -> new LinkConditions.Way(values.node(in), values.node(in)),
                () -> new LinkConditions(in.natural(), in.natural(), in.real(), in.real()));
        Map<Link, Integer> links = map(in, () -> new Link(values.loc(in), values.loc(in)), () -> (int) in.signed());
        return new Fabric.State(
                new FabricSnapshot(hosts, statuses, sides, conditions),
                links,
                in.hasMore() ? sends(in) : SendOrder.State.NEW);
    }

    private static void status(WireEncoder out, NodeStatus status) {
        Endpoint owner = status.owner();
        out.number(status.epoch());
        out.flag(owner != null);
        if (owner != null) {
            out.number(owner.host());
        }
        out.flag(status.up());
        out.flag(status.paused());
        out.number(status.life());
        out.number(status.kills());
    }

    private static NodeStatus status(WireDecoder in, Loc loc) {
        int epoch = in.small();
        Endpoint owner = in.flag() ? new Endpoint(loc.node(), in.number(), epoch) : null;
        return new NodeStatus(owner, epoch, in.flag() && owner != null, in.flag(), in.small(), in.small());
    }

    private static void conditions(WireEncoder out, LinkConditions.Way way, LinkConditions conditions) {
        out.number(way.from());
        out.number(way.to());
        out.number(conditions.delayNanos());
        out.number(conditions.jitterNanos());
        out.real(conditions.loss());
        out.real(conditions.duplicate());
    }

    private static <K, V> Map<K, V> map(WireDecoder in, Supplier<K> key, Supplier<V> value) {
        Map<K, V> map = new LinkedHashMap<>();
        in.list(() -> Map.entry(key.get(), value.get())).forEach(entry -> map.put(entry.getKey(), entry.getValue()));
        return map;
    }
}
