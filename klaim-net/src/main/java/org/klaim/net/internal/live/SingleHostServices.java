package org.klaim.net.internal.live;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.EventBus;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.transport.Packet;
import org.klaim.net.internal.live.threads.AgentThreads;

/** The services of a host that is alone. A replicated node then survives injected crashes, but not its JVM. */
public final class SingleHostServices implements ClusterServices {
    private static final long HOST = 1;

    private final LiveEngine engine;

    private SingleHostServices(NetSpec net, Vertx vertx, boolean ownsVertx, EngineSettings settings) {
        engine = new LiveEngine(net, vertx, ownsVertx, this, settings);
    }

    /**
     * An engine with all nodes in place, ready to {@link LiveEngine#begin}.
     *
     * @param vertx null for one of the engine's own
     */
    public static LiveEngine start(NetSpec net, @Nullable Vertx vertx, EngineSettings settings) {
        AgentThreads.refuseEventLoop("starting a host blocks; use executeBlocking");
        Vertx used = vertx != null ? vertx : Vertx.vertx(LiveEngine.vertxOptions());
        LiveEngine engine = new SingleHostServices(net, used, vertx == null, settings).engine;
        engine.apply(new FabricChange.Joined(HOST));
        engine.apply(new FabricChange.Placed(HOST, net.localities()));
        return engine;
    }

    @Override
    public long host() {
        return HOST;
    }

    @Override
    public Map<Long, String> hosts() {
        return Map.of(HOST, "local");
    }

    @Override
    public EventBus bus() {
        return engine.vertx().eventBus();
    }

    @Override
    public Optional<Context> packetLoop() {
        return Optional.empty();
    }

    @Override
    public long droppedFrames() {
        return 0;
    }

    @Override
    public long begin() {
        return 0;
    }

    @Override
    public CompletionStage<Boolean> strike(int position) {
        return propose(new FabricChange.Inject(
                        engine.net().schedule().get(position).fault()))
                .thenApply(applied -> true);
    }

    @Override
    public CompletionStage<Boolean> propose(FabricChange change) {
        CompletableFuture<Boolean> applied = new CompletableFuture<>();
        engine.engineLoop.run(() -> applied.complete(engine.apply(change)));
        return applied;
    }

    @Override
    public void send(Packet packet) {
        throw new IllegalStateException("there is no other host for " + packet.to());
    }

    @Override
    public CompletionStage<Optional<ReplicaState>> recover(Endpoint owner) {
        return CompletableFuture.completedStage(Optional.empty());
    }

    @Override
    public void persist(Endpoint owner, List<JournalRecord> batch, Runnable confirmed) {
        confirmed.run();
    }

    @Override
    public ReplicationHealth health() {
        return ReplicationHealth.ALONE;
    }

    @Override
    public RecoveryPreview previewRecovery() {
        return RecoveryPreview.NOT_NEEDED;
    }

    @Override
    public boolean recoverCluster() {
        return false;
    }

    @Override
    public void close() {}
}
