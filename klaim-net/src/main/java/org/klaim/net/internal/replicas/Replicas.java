package org.klaim.net.internal.replicas;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.wire.WireCodec;
import org.klaim.net.internal.grid.Grid;
import org.klaim.net.internal.grid.Quorum;

/** The logs of the replicated nodes that live on this host, and the threads that write them. Thread-safe. */
public final class Replicas implements AutoCloseable {
    private static final int THREADS = 16;
    private static final long IDLE_SECONDS = 10;

    private final WireCodec wire;
    private final Supplier<Quorum> quorum;
    private final Predicate<Endpoint> isLive;
    private final Map<Endpoint, ReplicaLog> logs = new ConcurrentHashMap<>();

    /** Not virtual threads: agents that compute would keep them from their carriers. */
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            THREADS,
            THREADS,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Thread.ofPlatform().name("klaim-replica-", 1).daemon().factory(),
            new ThreadPoolExecutor.DiscardPolicy());

    /** @param quorum what a write takes at the moment */
    public Replicas(WireCodec wire, Supplier<Quorum> quorum, Predicate<Endpoint> isLive) {
        this.wire = wire;
        this.quorum = quorum;
        this.isLive = isLive;
        threads.allowCoreThreadTimeOut(true);
    }

    /** Shuts out the earlier lives of a node, and gives what they left. It fails if a later life was faster. */
    public CompletionStage<Optional<ReplicaState>> recover(Grid grid, Endpoint owner) {
        ReplicaLog log = new ReplicaLog(new Cells(grid, quorum, () -> isLive.test(owner)), wire, owner, threads);
        logs.put(owner, log);
        return CompletableFuture.supplyAsync(log::recover, threads);
    }

    /** Stores a batch and then runs the callback, unless the node is taken over first. */
    public void persist(Endpoint owner, List<JournalRecord> batch, Runnable confirmed) {
        ReplicaLog log = logs.get(owner);
        if (log != null) {
            threads.execute(() -> log.append(batch, confirmed));
        }
    }

    /** Lets go of the nodes that no longer live here. */
    public void forgetGone() {
        logs.keySet().removeIf(isLive.negate());
    }

    /** Call it once the grid is closed, which ends all attempts. */
    @Override
    public void close() {
        threads.shutdownNow();
        try {
            threads.awaitTermination(IDLE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
