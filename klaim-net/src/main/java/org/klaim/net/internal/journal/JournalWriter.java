package org.klaim.net.internal.journal;

import java.util.Iterator;
import java.util.List;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.state.ClusterCommand;

/**
 * Writes the journal of one life of a replicated node to the cluster's log. Not thread-safe.
 *
 * <p>It folds the records as it goes. Once the journal has outgrown the state that it amounts to, that state follows as a
 * checkpoint, one part at a time between the batches. So no other host needs to understand a record.
 */
public final class JournalWriter {
    /** Below this, a checkpoint is not worth its cost. */
    public static final long LEAST_BYTES_TO_COMPACT = 1 << 20;

    private static final int PART_BYTES = 128 << 10;

    /** What a batch costs in memory beyond its records. */
    private static final int BATCH_OVERHEAD = 48;

    /** The cluster's log. */
    public interface Log {
        /** Commands keep their order. The callback runs later, and only if the command has had its effect. */
        void propose(ClusterCommand command, Runnable applied);
    }

    private final WireCodec wire;
    private final Endpoint owner;
    private final ReplicaState state;
    private final Log log;
    private final long leastBytes;
    private long journalBytes;
    private long checkpointBytes;
    private boolean isCheckpointDue;
    private boolean isCheckpointing;

    /** @param recovered what the earlier lives left; the writer goes on folding into its state */
    public JournalWriter(WireCodec wire, Endpoint owner, RecoveredJournal recovered, Log log, long leastBytes) {
        this.wire = wire;
        this.owner = owner;
        this.log = log;
        this.leastBytes = leastBytes;
        state = recovered.state();
        checkpointBytes = recovered.liveBytes();
        journalBytes = recovered.bytes() - checkpointBytes;
        isCheckpointDue = recovered.isTranslated();
    }

    public void append(List<JournalRecord> batch, Runnable confirmed) {
        WireEncoder out = new WireEncoder();
        batch.forEach(record -> wire.journalRecord(out, record));
        log.propose(new ClusterCommand.Append(owner.node(), owner.epoch(), out.toArray()), confirmed);
        batch.forEach(state::apply);
        journalBytes += batch.isEmpty() ? 0 : out.size() + BATCH_OVERHEAD;
        if (isCheckpointing || !(isCheckpointDue || journalBytes > Math.max(leastBytes, checkpointBytes))) {
            return;
        }
        if (!isCheckpointDue && checkpointBytes + journalBytes < 2 * state.tupleBytes()) {
            // It is mostly tuples that are still there, which a checkpoint would only send again.
            checkpointBytes += journalBytes;
            journalBytes = 0;
        } else {
            isCheckpointing = true;
            isCheckpointDue = false;
            journalBytes = 0;
            checkpointBytes = 0;
            writePart(state.records().iterator(), true);
        }
    }

    private void writePart(Iterator<JournalRecord> rest, boolean isFirst) {
        WireEncoder out = new WireEncoder();
        while (rest.hasNext() && out.size() < Math.min(PART_BYTES, leastBytes)) {
            wire.journalRecord(out, rest.next());
        }
        checkpointBytes += out.size();
        isCheckpointing = rest.hasNext();
        log.propose(
                new ClusterCommand.Checkpoint(owner.node(), owner.epoch(), isFirst, !isCheckpointing, out.toArray()),
                isCheckpointing ? () -> writePart(rest, false) : () -> {});
    }
}
