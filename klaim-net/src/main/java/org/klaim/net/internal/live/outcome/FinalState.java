package org.klaim.net.internal.live.outcome;

import java.util.List;
import java.util.Map;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.node.NodeCounters;
import org.klaim.internal.property.ChangeLog;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * The last state of a live run.
 *
 * @param spaces the tuples of the declared nodes in order, each followed by its fresh localities that are in use
 * @param attributes of the declared nodes that have any
 * @param blocked up to {@link #MOST_BLOCKED} of the {@code blockedCount} calls that wait
 * @param struck the faults that applied, with their times
 */
public record FinalState(
        Map<Loc, List<TupleValue>> spaces,
        Map<Loc, Attributes> attributes,
        List<BlockedProcess> blocked,
        long blockedCount,
        NodeCounters counts,
        List<Failure> failures,
        List<Fault.Scheduled> struck,
        ChangeLog changes) {
    public static final int MOST_BLOCKED = 10_000;
}
