package org.klaim.net.internal.inspection;

import java.util.List;
import java.util.Map;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Link;

/**
 * The counts, traffic and blocked calls of one host, as it reports them.
 *
 * @param loads of the nodes that live there, by position
 * @param traffic the actions between two nodes that took effect there
 * @param blocked some of the {@code blockedCount} calls that wait there
 */
public record HostStatus(
        String name,
        Map<Integer, Load> loads,
        Map<Link, Long> traffic,
        List<BlockedProcess> blocked,
        long blockedCount) {
    /** What a node holds, how many actions have begun there, and those of its attributes that are small enough to show. */
    public record Load(
            long tuples, long claimed, long delayed, long dead, long processes, long actions, Attributes attributes) {
        public static final Load NONE = new Load(0, 0, 0, 0, 0, 0, Attributes.NONE);
    }

    /** The status of a host that does not answer. */
    public static HostStatus silent(String name) {
        return new HostStatus(name, Map.of(), Map.of(), List.of(), 0);
    }
}
