package org.klaim.net.internal.membership;

import java.util.List;
import org.klaim.internal.model.NetSpec;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.raft.MemberLog;
import org.klaim.net.internal.state.ClusterState;
import org.klaim.net.internal.state.ClusterStateCodec;
import org.klaim.net.internal.state.NetSchema;

/**
 * What one host holds of the cluster's log, with the entries that it does not know to be committed. Immutable.
 *
 * @param missing how many later entries are known to have been committed elsewhere
 * @param newerAt the hosts in earshot that hold more
 */
public record LogCopy(List<byte[]> snapshot, List<byte[]> entries, long missing, List<HostAddress> newerAt) {
    public static final LogCopy NONE = new LogCopy(List.of(), List.of(), 0, List.of());

    public static LogCopy of(MemberLog log) {
        return new LogCopy(log.snapshot(), log.entries(), 0, List.of());
    }

    /** The state that all of it amounts to, for a host that runs this net. */
    public ClusterState replay(NetSpec net, NetSchema schema) {
        ClusterState state =
                snapshot.isEmpty() ? new ClusterState(net, schema) : ClusterStateCodec.decode(net, schema, snapshot);
        entries.forEach(state::apply);
        return state;
    }
}
