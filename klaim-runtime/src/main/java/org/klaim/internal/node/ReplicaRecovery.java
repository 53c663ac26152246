package org.klaim.internal.node;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.klaim.internal.node.serving.ActionExecutor;
import org.klaim.internal.node.serving.RemoteRequests;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Fills a new life of a replicated node from what the last one left. */
final class ReplicaRecovery {
    private record Restored(Loc where, StoredTuple entry) {}

    private ReplicaRecovery() {}

    static void restore(ReplicaState replica, ActionExecutor executor, RemoteRequests remoteRequests) {
        Map<Long, Restored> byAge = new HashMap<>();
        for (JournalRecord note : replica.notes()) {
            switch (note) {
                case JournalRecord.Cleared(long floor) -> executor.spaces.restoreFloor(floor);
                case JournalRecord.Stored(Loc where, long age, TupleValue tupleValue) ->
                    byAge.put(age, new Restored(where, executor.spaces.show(where, tupleValue, age)));
                // Nobody knows how much of a lease was left, so it starts anew.
                case JournalRecord.Claimed(long claim, long age, long nanos) -> {
                    Restored tuple = requireNonNull(byAge.get(age));
                    executor.leases.resume(claim, tuple.where(), tuple.entry(), nanos);
                }
                case JournalRecord.Committed(long claim) -> executor.leases.rememberCommit(claim);
                case JournalRecord.Answered answered -> remoteRequests.restore(answered);
                default -> throw new IllegalStateException("not part of a replica's state: " + note);
            }
        }
        remoteRequests.forgetGone();
    }
}
