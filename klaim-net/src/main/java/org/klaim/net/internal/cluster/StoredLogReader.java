package org.klaim.net.internal.cluster;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.journal.RecoveredJournal;
import org.klaim.net.internal.live.RecoveryPreview;
import org.klaim.net.internal.membership.ClusterStatus;
import org.klaim.net.internal.membership.LogCopy;
import org.klaim.net.internal.raft.MemberLog;
import org.klaim.net.internal.state.ClusterState;
import org.klaim.net.internal.state.NetSchema;
import org.klaim.net.internal.storage.DataDirectory;

/** Reads what a host holds of the replicated nodes, to check it at a start or to show it before a recovery. */
record StoredLogReader(NetSpec net, NetSchema schema) {
    /**
     * The log in a data directory, if there is one.
     *
     * @throws IllegalArgumentException if it is damaged, or holds what this net cannot take
     */
    Optional<MemberLog> load(DataDirectory directory) {
        Optional<MemberLog> log;
        ClusterState state;
        try {
            log = MemberLog.load(directory);
            state = log.map(LogCopy::of).orElse(LogCopy.NONE).replay(net, schema);
        } catch (MalformedFrameException e) {
            throw directory.damage(String.valueOf(e.getMessage()));
        }
        try {
            RecoveredJournal.requireReadable(net, schema, state);
        } catch (IllegalArgumentException e) {
            throw directory.refusal(String.valueOf(e.getMessage()));
        }
        return log;
    }

    RecoveryPreview preview(LogCopy copy, @Nullable ClusterStatus status) {
        ClusterState state = copy.replay(net, schema);
        Map<String, Long> tuples = new LinkedHashMap<>();
        List<NetSchema.NodeName> nodes = state.schema().nodes();
        for (int node = 0; node < nodes.size(); node++) {
            if (!state.journal(node).isEmpty()) {
                tuples.put(
                        nodes.get(node).name(),
                        RecoveredJournal.of(net, schema, state.journal(node)).tuples());
            }
        }
        return new RecoveryPreview(
                status == null || status.hasMajority() ? null : status.problem(),
                tuples,
                copy.missing(),
                copy.newerAt().stream().map(HostAddress::toString).toList());
    }
}
