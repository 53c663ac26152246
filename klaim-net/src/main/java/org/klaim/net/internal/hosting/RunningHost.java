package org.klaim.net.internal.hosting;

import io.vertx.core.Vertx;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.NetSpec;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.cluster.ClusterHost;
import org.klaim.net.internal.cluster.ClusterSettings;
import org.klaim.net.internal.http.Gateway;
import org.klaim.net.internal.http.GatewaySettings;
import org.klaim.net.internal.inspection.HostInspector;
import org.klaim.net.internal.inspection.RemoteInspector;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.SingleHostServices;

/** An engine, alone or in a cluster, with its gateway if it has one. Thread-safe. */
public final class RunningHost implements AutoCloseable {
    private final LiveEngine engine;
    private final @Nullable HostAddress address;
    private final @Nullable Gateway gateway;

    private RunningHost(LiveEngine engine, @Nullable HostAddress address, @Nullable Gateway gateway) {
        this.engine = engine;
        this.address = address;
        this.gateway = gateway;
    }

    /**
     * A host whose engine is ready to {@link LiveEngine#begin}. It blocks.
     *
     * @param cluster null to run the whole net in this JVM
     * @param data null for no data directory
     * @param vertx null for one of the host's own
     */
    public static RunningHost start(
            NetSpec net,
            EngineSettings settings,
            @Nullable ClusterSettings cluster,
            @Nullable Path data,
            @Nullable Vertx vertx,
            @Nullable GatewaySettings http) {
        ClusterHost joined =
                cluster == null && data == null ? null : ClusterHost.start(net, settings, cluster, data, vertx);
        LiveEngine engine = joined == null ? SingleHostServices.start(net, vertx, settings) : joined.engine();
        try {
            if (cluster == null || joined == null) {
                return new RunningHost(engine, null, http == null ? null : Gateway.alone(engine, http));
            }
            HostAddress address = joined.address().orElseThrow();
            HostInspector inspector = new HostInspector(engine, address.toString());
            RemoteInspector.open(inspector);
            String bind = cluster.network().bind().getHostAddress();
            return new RunningHost(
                    engine, address, http == null ? null : Gateway.start(inspector, http, bind, cluster.trusted()));
        } catch (RuntimeException e) {
            engine.close();
            throw e;
        }
    }

    public LiveEngine engine() {
        return engine;
    }

    /** What other hosts join; empty for a host that is in no cluster. */
    public Optional<String> address() {
        return Optional.ofNullable(address).map(HostAddress::toString);
    }

    public Optional<URI> httpAddress() {
        return Optional.ofNullable(gateway).map(Gateway::address);
    }

    @Override
    public void close() {
        if (gateway != null) {
            gateway.close();
        }
        engine.close();
    }
}
