package org.klaim.internal.fabric;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.value.Loc;

/**
 * An immutable picture of the fabric, but for its links.
 *
 * @param sides the group of each node in the partition; empty when there is none
 */
public record FabricSnapshot(
        Set<Long> hosts,
        List<NodeStatus> statuses,
        List<Integer> sides,
        Map<LinkConditions.Way, LinkConditions> conditions) {

    public NodeStatus of(Loc loc) {
        return statuses.get(loc.node());
    }

    /** Whether an endpoint still exists. Once gone, it never comes back. */
    public boolean isLive(Endpoint endpoint) {
        return endpoint.isGuest()
                ? hosts.contains(endpoint.host())
                : endpoint.equals(statuses.get(endpoint.node()).owner());
    }

    public LinkConditions conditions(int from, int to) {
        return conditions.isEmpty()
                ? LinkConditions.FAIR
                : conditions.getOrDefault(new LinkConditions.Way(from, to), LinkConditions.FAIR);
    }

    /** What keeps two localities apart whatever their links; null if nothing does. */
    public BlockedProcess.@Nullable Why apart(Loc a, Loc b) {
        if (!of(a).up() || !of(b).up()) {
            return BlockedProcess.Why.NODE_DOWN;
        }
        return sides.isEmpty() || sides.get(a.node()).equals(sides.get(b.node()))
                ? null
                : BlockedProcess.Why.PARTITIONED;
    }
}
