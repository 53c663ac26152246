package org.klaim.internal.node;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.klaim.internal.node.attributes.NodeAttributes;
import org.klaim.internal.node.serving.ActionExecutor;
import org.klaim.internal.node.serving.RemoteRequests;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;

/** Fills a new life of a replicated node from what the last one left. */
final class ReplicaRecovery {

    private ReplicaRecovery() {}

    static void restore(
            ReplicaState replica, ActionExecutor executor, RemoteRequests remoteRequests, NodeAttributes attributes) {
        List<JournalRecord> records = replica.records();
        Map<Long, JournalRecord.Tracked> tracked = new HashMap<>();
        for (JournalRecord record : records) {
            if (record instanceof JournalRecord.Tracked state) {
                tracked.put(state.age(), state);
            }
        }
        for (JournalRecord record : records) {
            switch (record) {
                case JournalRecord.Cleared(long floor) -> executor.spaces.restoreFloor(floor);
                case JournalRecord.Attributed attributed -> attributes.restore(attributed);
                case JournalRecord.Clock(long nanos) -> executor.tracked.restoreClock(nanos);
                case JournalRecord.Stored stored -> {
                    JournalRecord.Tracked state = tracked.get(stored.age());
                    if (state == null) {
                        executor.spaces.show(stored.where(), stored.tupleValue(), stored.age());
                    } else {
                        executor.tracked.restore(stored, state);
                    }
                }
                case JournalRecord.Tracked restoredWithItsTuple -> {}
                case JournalRecord.KeyAnswered answered -> executor.keys.restore(answered);
                case JournalRecord.KeysAcknowledged mark -> executor.keys.restore(mark);
                case JournalRecord.Committed(long claim) -> executor.tracked.rememberCommit(claim);
                case JournalRecord.Answered answered -> remoteRequests.restore(answered);
                default -> throw new IllegalStateException("not part of a replica's state: " + record);
            }
        }
        remoteRequests.forgetGone();
    }
}
