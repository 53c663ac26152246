package org.klaim.net.internal.membership;

import java.util.List;
import org.klaim.internal.model.NetSpec;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.raft.RaftGroup;
import org.klaim.net.internal.state.NetSchema;

/**
 * The settings of a {@link ClusterMember}.
 *
 * @param isAddressNew whether its port has just been picked, so that no cluster can remember it
 * @param claims the nodes that it starts, by position
 * @param seed for {@code choose} and the fault budgets, should it found the cluster
 * @param failureTimeout nanoseconds for which another host may be silent
 * @param joinTimeout nanoseconds for which a first host waits for silent seeds before it founds a cluster
 */
public record MemberSettings(
        NetSpec net,
        NetSchema schema,
        HostAddress address,
        boolean isAddressNew,
        List<Integer> claims,
        long seed,
        long failureTimeout,
        long joinTimeout,
        RaftGroup.Compaction compaction) {}
