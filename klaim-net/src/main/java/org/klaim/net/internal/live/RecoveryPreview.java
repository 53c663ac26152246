package org.klaim.net.internal.live;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a host would go on from if it were told to recover.
 *
 * @param problem why the cluster is stuck; null if it needs no recovery
 * @param tuples how many this host's copy holds at each replicated node that has ever started
 * @param missingEntries how many later entries of the log are known to have been committed. There may be more.
 * @param newerCopies the hosts in earshot that hold more
 */
public record RecoveryPreview(
        @Nullable String problem, Map<String, Long> tuples, long missingEntries, List<String> newerCopies) {
    public static final RecoveryPreview NOT_NEEDED = new RecoveryPreview(null, Map.of(), 0, List.of());
}
