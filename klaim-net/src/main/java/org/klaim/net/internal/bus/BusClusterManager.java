package org.klaim.net.internal.bus;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Completable;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.shareddata.AsyncMap;
import io.vertx.core.shareddata.Counter;
import io.vertx.core.shareddata.Lock;
import io.vertx.core.spi.cluster.ClusterManager;
import io.vertx.core.spi.cluster.NodeInfo;
import io.vertx.core.spi.cluster.NodeListener;
import io.vertx.core.spi.cluster.RegistrationInfo;
import io.vertx.core.spi.cluster.RegistrationListener;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Vert.x's cluster manager. It says who is there as Hazelcast sees it, and sends {@code service@host:port} to that host.
 *
 * <p>The stock manager for Hazelcast keeps subscriptions in shared maps, which go stale or vanish after a fault, and
 * ties the bus to one life of one member. This one routes by the address alone, so the bus works before a host has joined and after it
 * has been dropped, which is when hosts most need to talk.
 */
final class BusClusterManager implements ClusterManager {
    private final Supplier<HostAddress> self;
    private final CompletableFuture<Context> context = new CompletableFuture<>();
    private volatile @Nullable Vertx vertx;
    private volatile Set<String> nodes = Set.of();
    private volatile @Nullable NodeListener listener;

    BusClusterManager(Supplier<HostAddress> self) {
        this.self = self;
    }

    /** The context on which the bus has started, and reads its connections. */
    Context context() {
        return context.join();
    }

    /** Called by one thread at a time. */
    void setNodes(Set<String> now) {
        Set<String> before = nodes;
        nodes = now;
        NodeListener told = listener;
        if (told != null) {
            now.stream().filter(node -> !before.contains(node)).forEach(told::nodeAdded);
            before.stream().filter(node -> !now.contains(node)).forEach(told::nodeLeft);
        }
    }

    @Override
    public void init(Vertx vertx) {
        this.vertx = vertx;
    }

    @Override
    public String getNodeId() {
        return self.get().toString();
    }

    @Override
    public List<String> getNodes() {
        return nodes.isEmpty() ? List.of(getNodeId()) : List.copyOf(nodes);
    }

    @Override
    public void getRegistrations(String address, Completable<List<RegistrationInfo>> done) {
        int at = address.indexOf('@');
        done.succeed(List.of(new RegistrationInfo(at < 0 ? getNodeId() : address.substring(at + 1), 0, false)));
    }

    @Override
    public NodeInfo getNodeInfo() {
        return info(self.get());
    }

    @Override
    public void getNodeInfo(String node, Completable<NodeInfo> done) {
        try {
            done.succeed(info(HostAddress.parse(node)));
        } catch (IllegalArgumentException e) {
            done.fail(e);
        }
    }

    private static NodeInfo info(HostAddress address) {
        return new NodeInfo(address.host(), address.port(), null);
    }

    @Override
    public void setNodeInfo(NodeInfo info, Completable<Void> done) {
        context.complete(requireNonNull(vertx).getOrCreateContext());
        done.succeed();
    }

    @Override
    public boolean isActive() {
        return true;
    }

    @Override
    public void join(Completable<Void> done) {
        done.succeed();
    }

    @Override
    public void leave(Completable<Void> done) {
        done.succeed();
    }

    @Override
    public void addRegistration(String address, RegistrationInfo registration, Completable<Void> done) {
        done.succeed();
    }

    @Override
    public void removeRegistration(String address, RegistrationInfo registration, Completable<Void> done) {
        done.succeed();
    }

    @Override
    public void nodeListener(NodeListener listener) {
        this.listener = listener;
    }

    @Override
    public void registrationListener(RegistrationListener listener) {}

    @Override
    public <K, V> void getAsyncMap(String name, Completable<AsyncMap<K, V>> done) {
        done.fail(noSharedData());
    }

    @Override
    public <K, V> Map<K, V> getSyncMap(String name) {
        throw noSharedData();
    }

    @Override
    public void getLockWithTimeout(String name, long timeout, Completable<Lock> done) {
        done.fail(noSharedData());
    }

    @Override
    public void getCounter(String name, Completable<Counter> done) {
        done.fail(noSharedData());
    }

    private static UnsupportedOperationException noSharedData() {
        return new UnsupportedOperationException("the Vert.x of a Klaim host shares no data");
    }
}
