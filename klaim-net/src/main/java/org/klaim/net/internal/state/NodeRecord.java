package org.klaim.net.internal.state;

import java.util.ArrayList;
import java.util.List;
import org.klaim.internal.fabric.FabricChange;

/** What the cluster keeps of one declared node: where it lives, and its journal if it is replicated. Not thread-safe. */
final class NodeRecord {
    long owner = FabricChange.NOWHERE;

    /** How often it has been placed, under all nets. Ages and fences of tuples begin with it, so it never falls. */
    int epoch;

    /** Empty until the node's first batch. */
    final List<JournalSegment> journal = new ArrayList<>(0);

    /** The parts of a checkpoint so far, and how many segments of the journal it will replace. */
    final List<JournalSegment> checkpoint = new ArrayList<>(0);

    int checkpointCovers;

    void append(JournalSegment batch) {
        if (batch.records().length > 0 || journal.isEmpty()) {
            journal.add(batch);
        }
    }

    void addToCheckpoint(JournalSegment part, boolean isFirst, boolean isLast) {
        if (isFirst) {
            checkpoint.clear();
            checkpointCovers = journal.size();
        }
        checkpoint.add(part);
        if (isLast) {
            journal.subList(0, checkpointCovers).clear();
            journal.addAll(0, checkpoint);
            checkpoint.clear();
        }
    }
}
