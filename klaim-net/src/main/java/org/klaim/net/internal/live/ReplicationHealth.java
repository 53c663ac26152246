package org.klaim.net.internal.live;

import org.jspecify.annotations.Nullable;

/**
 * How the replicated nodes stand, as one host sees them. All share one log, so it is the same for each.
 *
 * @param copies how many hosts hold a current copy and answer
 * @param problem why this host cannot serve every replicated node; null if it can
 */
public record ReplicationHealth(
        int copies,
        boolean hasMajority,
        boolean isDurable,
        @Nullable String problem) {
    /** Of a host that is alone and has no data directory. */
    public static final ReplicationHealth ALONE = new ReplicationHealth(1, true, false, null);
}
