package org.klaim.net.internal.live;

import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.value.Loc;

/** The nodes of one host: those that live here, and guests that speak for nodes on behalf of local code. */
final class HostNodes {
    private final LiveEngine engine;
    private final AtomicReferenceArray<@Nullable LiveNode> owners;
    private final Map<Integer, Endpoint> placed = new HashMap<>();
    private final Map<Integer, LiveNode> guests = new ConcurrentHashMap<>();
    private final Map<LiveNode, Future<String>> deployments = new ConcurrentHashMap<>();

    private final Set<Future<?>> undeployments = ConcurrentHashMap.newKeySet();

    HostNodes(LiveEngine engine, int nodes) {
        this.engine = engine;
        owners = new AtomicReferenceArray<>(nodes);
    }

    @Nullable
    LiveNode owner(Loc loc) {
        return owners.get(loc.node());
    }

    @Nullable
    LiveNode at(Endpoint endpoint) {
        return endpoint.isGuest() ? guests.get(endpoint.node()) : owners.get(endpoint.node());
    }

    synchronized LiveNode guest(Loc loc) {
        long host = engine.services.host();
        return guests.computeIfAbsent(loc.node(), node -> deploy(new LiveNode(engine, Endpoint.guest(node, host))));
    }

    /** The owner and the guest of a node, as far as they are here. */
    List<LiveNode> of(Loc loc) {
        return Stream.of(owner(loc), guests.get(loc.node()))
                .filter(Objects::nonNull)
                .toList();
    }

    /** Owners in the order of declaration, then guests. */
    List<LiveNode> all() {
        List<LiveNode> all = new ArrayList<>();
        for (int node = 0; node < owners.length(); node++) {
            LiveNode liveNode = owners.get(node);
            if (liveNode != null) {
                all.add(liveNode);
            }
        }
        all.addAll(guests.values());
        return all;
    }

    /** Says whether this is the first time that the endpoint is asked about. Called for one change at a time. */
    boolean isNew(Endpoint endpoint) {
        return !endpoint.equals(placed.put(endpoint.node(), endpoint));
    }

    void add(LiveNode liveNode) {
        owners.set(liveNode.endpoint().node(), liveNode);
        deploy(liveNode);
    }

    /** Takes down the guests of an earlier life of this host. */
    void retireGuests(String reason) {
        List<LiveNode> old;
        synchronized (this) {
            old = guests.values().stream()
                    .filter(guest -> guest.endpoint().host() != engine.services.host())
                    .toList();
            guests.values().removeAll(old);
        }
        old.forEach(guest -> retire(guest, reason));
    }

    /** Takes down a node that no longer lives here. */
    void retire(LiveNode liveNode, String reason) {
        owners.compareAndSet(liveNode.endpoint().node(), liveNode, null);
        liveNode.stop(reason);
        // A closing engine undeploys all that is left.
        Future<String> deployment = engine.isClosing() ? null : deployments.remove(liveNode);
        if (deployment != null) {
            Future<Void> undeployment = deployment.compose(engine.engineLoop::undeploy);
            undeployments.add(undeployment);
            undeployment.onComplete(unused -> undeployments.remove(undeployment));
        }
    }

    /** Completes when all verticles so far are deployed. */
    Future<?> deployed() {
        return Future.join(List.copyOf(deployments.values()));
    }

    /** Completes when the verticles of retired nodes are gone. A Vert.x that closes sooner would undeploy them again. */
    Future<?> retired() {
        return Future.join(List.copyOf(undeployments));
    }

    Future<?> undeploy() {
        return Future.join(deployments.values().stream()
                .map(deployment -> deployment.compose(engine.engineLoop::undeploy))
                .toList());
    }

    /** To wake another thread costs a packet as much as the socket does, so some nodes stay where packets arrive. */
    private LiveNode deploy(LiveNode liveNode) {
        if (liveNode.endpoint().isGuest()
                || deployments.keySet().stream()
                        .allMatch(other -> other.endpoint().isGuest())) {
            // Without a bus, a replicated node's packets come from its guest, so the two share a loop.
            boolean replicated =
                    engine.net().nodes().get(liveNode.endpoint().node()).replicated();
            engine.services
                    .packetLoop()
                    .or(() -> replicated ? Optional.of(engine.engineLoop.context()) : Optional.empty())
                    .ifPresent(liveNode.verticle::prefer);
        }
        deployments.put(liveNode, engine.engineLoop.deploy(liveNode.verticle));
        return liveNode;
    }
}
