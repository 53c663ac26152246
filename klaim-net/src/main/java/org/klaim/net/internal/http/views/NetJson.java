package org.klaim.net.internal.http.views;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.json.JsonValueWriter;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.net.internal.http.access.HostPermission;
import org.klaim.net.internal.inspection.HostStatus;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.ReplicationHealth;

/** The answer to {@code GET /v1/net}: this host's copy of the fabric, and what each host says of its own nodes. */
record NetJson(LiveEngine engine, Set<HostPermission> allowed, Map<Long, HostStatus> hosts)
        implements JsonStreams.Content {
    private static final int MOST_BLOCKED = 1_000;

    /** The reasons to wait that tell of no trouble, and so are the first to be left out. */
    private static final Set<BlockedProcess.Why> ORDINARY = Set.of(
            BlockedProcess.Why.NO_MATCH,
            BlockedProcess.Why.IN_FLIGHT,
            BlockedProcess.Why.SLEEPING,
            BlockedProcess.Why.NO_MESSAGE,
            BlockedProcess.Why.NO_BRANCH,
            BlockedProcess.Why.CONDITION_FALSE,
            BlockedProcess.Why.NODE_UP);

    @Override
    public void writeTo(JsonGenerator json) throws IOException {
        Fabric.State fabric = engine.fabric().state();
        json.writeStartObject();
        json.writeNumberField("time_ms", engine.elapsed() / Nanos.MILLISECOND);
        json.writeFieldName("allow");
        names(json, allowed);
        ReplicationHealth health = engine.health();
        json.writeStringField("problem", health.problem());
        hosts(json, fabric.snapshot());
        nodes(json, fabric.snapshot(), health);
        links(json, fabric.extraLinks().keySet());
        partition(json, fabric.snapshot().sides());
        blocked(json);
        json.writeEndObject();
    }

    private void hosts(JsonGenerator json, FabricSnapshot now) throws IOException {
        json.writeArrayFieldStart("hosts");
        List<Long> byName = hosts.keySet().stream()
                .sorted(Comparator.comparing(host -> status(host).name()))
                .toList();
        for (long host : byName) {
            json.writeStartObject();
            json.writeStringField("name", status(host).name());
            json.writeFieldName("nodes");
            names(
                    json,
                    engine.net().localities().stream()
                            .filter(node -> now.of(node).livesOn(host))
                            .toList());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void nodes(JsonGenerator json, FabricSnapshot now, ReplicationHealth health) throws IOException {
        json.writeArrayFieldStart("nodes");
        for (NodeSpec node : engine.net().nodes()) {
            NodeStatus state = now.of(node.loc());
            HostStatus host =
                    state.owner() == null ? null : status(state.owner().host());
            HostStatus.Load load = host == null
                    ? HostStatus.Load.NONE
                    : host.loads().getOrDefault(node.loc().node(), HostStatus.Load.NONE);
            json.writeStartObject();
            json.writeStringField("name", node.loc().toString());
            json.writeStringField("label", node.label());
            List<Double> position = engine.net().mapData().position(node.loc());
            if (!position.isEmpty()) {
                json.writeFieldName("position");
                json.writeArray(new double[] {position.getFirst(), position.getLast()}, 0, 2);
            }
            json.writeStringField("host", host == null ? null : host.name());
            json.writeStringField("state", !state.up() ? "down" : state.paused() ? "paused" : "up");
            json.writeBooleanField(
                    "silent",
                    host != null && !host.loads().containsKey(node.loc().node()));
            json.writeNumberField("tuples", load.tuples());
            json.writeNumberField("claimed", load.claimed());
            json.writeNumberField("delayed", load.delayed());
            json.writeNumberField("dead", load.dead());
            json.writeNumberField("processes", load.processes());
            json.writeNumberField("actions", load.actions());
            if (!load.attributes().values().isEmpty()) {
                JsonValueWriter.attributes(json, load.attributes());
            }
            if (node.replicated()) {
                json.writeObjectFieldStart("replication");
                json.writeNumberField("copies", health.copies());
                json.writeBooleanField("majority", health.hasMajority());
                json.writeBooleanField("durable", health.isDurable());
                json.writeEndObject();
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    /** Lists the pairs of declared nodes that have, or were declared with, other links than {@code link all} gives. */
    private void links(JsonGenerator json, Set<Link> changed) throws IOException {
        NetSpec net = engine.net();
        Map<Link, Long> declared =
                net.links().stream().collect(Collectors.groupingBy(link -> link, Collectors.counting()));
        Map<Link, Long> actions = new HashMap<>();
        hosts.values().forEach(host -> host.traffic().forEach((link, count) -> actions.merge(link, count, Long::sum)));
        Set<Link> listed = new TreeSet<>(Comparator.comparing(Link::a).thenComparing(Link::b));
        Stream.of(declared.keySet(), changed, actions.keySet()).forEach(listed::addAll);
        listed.removeIf(link -> link.b().isFresh() || link.a().equals(link.b()));
        json.writeBooleanField("link_all", net.linkAll());
        json.writeArrayFieldStart("links");
        for (Link link : listed) {
            json.writeStartObject();
            json.writeStringField("a", link.a().toString());
            json.writeStringField("b", link.b().toString());
            json.writeNumberField("count", engine.fabric().links(link.a(), link.b()));
            json.writeNumberField("declared", declared.getOrDefault(link, 0L) + (net.linkAll() ? 1 : 0));
            json.writeNumberField("actions", actions.getOrDefault(link, 0L));
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void partition(JsonGenerator json, List<Integer> sides) throws IOException {
        json.writeArrayFieldStart("partition");
        for (int side : new LinkedHashSet<>(sides)) {
            names(
                    json,
                    engine.net().localities().stream()
                            .filter(node -> sides.get(node.node()) == side)
                            .toList());
        }
        json.writeEndArray();
    }

    private void blocked(JsonGenerator json) throws IOException {
        List<BlockedProcess> shown = hosts.values().stream()
                .flatMap(host -> host.blocked().stream())
                .sorted(Comparator.comparing(blocked -> ORDINARY.contains(blocked.why())))
                .limit(MOST_BLOCKED)
                .toList();
        json.writeArrayFieldStart("blocked");
        for (BlockedProcess blocked : shown) {
            json.writeStartObject();
            json.writeStringField("node", blocked.node().toString());
            json.writeNumberField("line", blocked.place().line());
            json.writeStringField("action", blocked.action());
            json.writeStringField("why", blocked.why().toString());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeNumberField(
                "blocked_total",
                hosts.values().stream().mapToLong(HostStatus::blockedCount).sum());
    }

    private HostStatus status(long host) {
        return hosts.getOrDefault(host, HostStatus.silent(Long.toHexString(host)));
    }

    private static void names(JsonGenerator json, Collection<?> things) throws IOException {
        json.writeArray(things.stream().map(Object::toString).toArray(String[]::new), 0, things.size());
    }
}
