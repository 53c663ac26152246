package org.klaim.internal.sim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.value.Loc;

/**
 * The nodes of a run, and the copies that the replicated ones keep.
 *
 * <p>Like a live engine, it does as the fabric says, so a host can really die and its nodes start anew elsewhere. No
 * fault of the language does that: it is for putting the protocol itself to the test.
 */
final class SimulatedHosts {
    private final SimulatedRun run;
    private final int count;
    private final SplittableRandom random;
    private final @Nullable SimNode[] owners;
    private final Map<Endpoint, SimNode> guests = new LinkedHashMap<>();
    private final Map<Integer, ReplicaState> replicas = new HashMap<>();
    private List<SimNode> all = List.of();

    SimulatedHosts(SimulatedRun run, int count, SplittableRandom random) {
        this.run = run;
        this.count = count;
        this.random = random;
        owners = new SimNode[run.net.nodes().size()];
    }

    /** Deals the nodes out to the hosts, which are numbered from 1. */
    void start() {
        List<Loc> nodes = run.net.localities();
        for (int host = 1; host <= count; host++) {
            List<Loc> share = new ArrayList<>();
            for (int node = host - 1; node < nodes.size(); node += count) {
                share.add(nodes.get(node));
            }
            run.fabric.apply(new FabricChange.Joined(host));
            run.fabric.apply(new FabricChange.Placed(host, share));
        }
        followFabric();
    }

    /** Ends and starts nodes until they are those of the fabric. */
    void followFabric() {
        FabricSnapshot now = run.fabric.snapshot();
        for (SimNode simNode : all) {
            if (!now.isLive(simNode.node.endpoint())) {
                simNode.die();
                guests.remove(simNode.node.endpoint());
            }
        }
        List<SimNode> fresh = new ArrayList<>();
        for (int index = 0; index < owners.length; index++) {
            Endpoint wanted = now.statuses().get(index).owner();
            SimNode present = owners[index];
            if (wanted == null) {
                owners[index] = null;
            } else if (present == null || !present.node.endpoint().equals(wanted)) {
                fresh.add(new SimNode(run, wanted, random.split()));
                owners[index] = fresh.getLast();
            }
        }
        refreshList();
        for (SimNode simNode : fresh) {
            simNode.node.start(replicas.get(simNode.index));
            simNode.settle();
        }
    }

    @Nullable
    SimNode owner(int node) {
        return owners[node];
    }

    /** What speaks for a node on a host where it does not live. */
    SimNode guest(int node, long host) {
        SimNode guest = guests.computeIfAbsent(
                Endpoint.guest(node, host), endpoint -> new SimNode(run, endpoint, random.split()));
        refreshList();
        return guest;
    }

    /** The node that has the endpoint's place, which ignores what was meant for an earlier life. */
    @Nullable
    SimNode at(Endpoint endpoint) {
        return endpoint.isGuest() ? guests.get(endpoint) : owners[endpoint.node()];
    }

    List<SimNode> all() {
        return all;
    }

    void tellAll() {
        all.forEach(SimNode::fabricChanged);
    }

    void tell(Loc end) {
        SimNode owner = owners[end.node()];
        if (owner != null) {
            owner.fabricChanged();
        }
        guests.values().forEach(SimNode::fabricChanged);
    }

    /** Stores a batch, unless a later life of the node has taken over. */
    void store(Endpoint from, List<JournalRecord> batch) {
        if (run.fabric.snapshot().statuses().get(from.node()).epoch() == from.epoch()) {
            batch.forEach(replicas.computeIfAbsent(from.node(), node -> new ReplicaState())::apply);
        }
    }

    @Nullable
    ReplicaState replica(int node) {
        return replicas.get(node);
    }

    private void refreshList() {
        all = new ArrayList<>(owners.length + guests.size());
        for (SimNode owner : owners) {
            if (owner != null) {
                all.add(owner);
            }
        }
        all.addAll(guests.values());
    }
}
