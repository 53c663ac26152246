package org.klaim.net.internal.live;

import io.vertx.core.Context;
import io.vertx.core.eventbus.EventBus;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.transport.Packet;

/** What a {@link LiveEngine} needs from beyond its own host. Unless it says so, no method may block. */
public interface ClusterServices {
    /** The number of this life of this host. */
    long host();

    /** The hosts that are present, with their addresses. */
    Map<Long, String> hosts();

    /** A bus on which {@code service@address} reaches that host. */
    EventBus bus();

    /** The context on which packets come and go, if nodes can run on it too. */
    Optional<Context> packetLoop();

    /** How many malformed or oversized frames have come. */
    long droppedFrames();

    /** This host is about to let its nodes run. It learns for how many nanoseconds those of others have. */
    long begin();

    /**
     * Has the scheduled fault at this position injected, unless another host was first. The stage gives false if it must
     * wait for its node to have a host.
     */
    CompletionStage<Boolean> strike(int position);

    /**
     * Has a change put in order with all others, and given to {@link LiveEngine#apply} on every host, never on the calling
     * thread. One caller's changes keep their order. The stage then tells whether it applied.
     */
    CompletionStage<Boolean> propose(FabricChange change);

    /** Passes a packet to {@link LiveEngine#receive} on another host, or loses it. */
    void send(Packet packet);

    /** What earlier lives of a replicated node left, if anything. From now on, none of them can store any more. */
    CompletionStage<Optional<ReplicaState>> recover(Endpoint owner);

    /** As {@code NodeEnvironment.persist}; the callback may run on any thread. */
    void persist(Endpoint owner, List<JournalRecord> batch, Runnable confirmed);

    ReplicationHealth health();

    /** What {@link #recoverCluster} would go on from. It blocks. */
    RecoveryPreview previewRecovery();

    /** Goes on from this host's copy if the cluster has no majority, and says whether it did. It blocks. */
    boolean recoverCluster();

    /** The engine has stopped its processes and calls. It blocks, and then the engine takes its nodes down. */
    void close();
}
