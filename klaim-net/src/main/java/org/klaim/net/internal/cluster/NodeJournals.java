package org.klaim.net.internal.cluster;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.wire.WireCodec;
import org.klaim.net.internal.journal.JournalWriter;
import org.klaim.net.internal.journal.RecoveredJournal;
import org.klaim.net.internal.membership.ClusterMember;
import org.klaim.net.internal.membership.MemberSettings;
import org.klaim.net.internal.state.JournalSegment;

/** The journals of the replicated nodes that live on this host. Apart from {@link #close}, the member's thread calls it. */
final class NodeJournals {
    /** A larger journal is read on another thread, since heartbeats must go on meanwhile. */
    private static final long BYTES_READ_AT_ONCE = 64 << 10;

    private final MemberSettings settings;
    private final WireCodec wire;
    private final Map<Integer, Writer> writers = new HashMap<>();

    /** Not a virtual thread: agents that compute would keep it from its carrier. */
    private final ExecutorService reader = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("klaim-recovery").daemon().factory());

    private record Writer(Endpoint owner, CompletableFuture<JournalWriter> journal) {}

    NodeJournals(MemberSettings settings) {
        this.settings = settings;
        wire = new WireCodec(settings.net());
    }

    /** What earlier lives of a node have left; empty if this is its first start. */
    CompletionStage<Optional<ReplicaState>> recover(ClusterMember member, Endpoint owner) {
        List<JournalSegment> journal = member.journal(owner.node());
        boolean isSmall =
                journal.stream().mapToLong(segment -> segment.records().length).sum() < BYTES_READ_AT_ONCE;
        CompletableFuture<JournalWriter> writer = new CompletableFuture<>();
        writers.put(owner.node(), new Writer(owner, writer));
        return CompletableFuture.supplyAsync(
                () -> {
                    RecoveredJournal recovered = RecoveredJournal.of(settings.net(), settings.schema(), journal);
                    if (recovered.problem() != null) {
                        throw new IllegalStateException(
                                "it holds a tuple that this net cannot take: " + recovered.problem());
                    }
                    writer.complete(new JournalWriter(
                            wire,
                            owner,
                            recovered,
                            (command, applied) -> member.write(owner, command, applied),
                            JournalWriter.LEAST_BYTES_TO_COMPACT));
                    return journal.isEmpty() ? Optional.empty() : Optional.of(recovered.state());
                },
                isSmall ? Runnable::run : reader);
    }

    void append(Endpoint owner, List<JournalRecord> batch, Runnable confirmed) {
        Writer writer = writers.get(owner.node());
        if (writer != null && writer.owner().equals(owner)) {
            writer.journal().resultNow().append(batch, confirmed);
        }
    }

    /** Lets go of the nodes that no longer live here. */
    void retain(FabricSnapshot now) {
        writers.values().removeIf(writer -> !now.isLive(writer.owner()));
    }

    void close() {
        reader.shutdownNow();
        reader.close();
    }
}
