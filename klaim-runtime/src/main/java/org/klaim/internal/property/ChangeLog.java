package org.klaim.internal.property;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Link;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * What the steps of a live run have changed, kept so that its {@code eventually} properties can be judged afterwards.
 *
 * @param isComplete false if the run was too long, and the log has only its start
 */
public record ChangeLog(List<Entry> entries, boolean isComplete) {
    public static final ChangeLog NONE = new ChangeLog(List.of(), false);

    /** The time of the entries that make up the first state. */
    public static final long START = 0;

    /**
     * The changes of one step at one declared node.
     *
     * @param time on a clock that the hosts share
     * @param up whether the node is up afterwards
     * @param processes by how many its processes have grown
     * @param attributes its new ones; null if they stay
     */
    public record Entry(
            long time,
            Loc node,
            boolean up,
            long processes,
            List<TupleChange> tuples,
            List<LinkCount> links,
            @Nullable Attributes attributes) {}

    /** A tuple came or went. */
    public record TupleChange(Loc where, TupleValue tuple, boolean came) {}

    /** How many links join two localities now. */
    public record LinkCount(Link link, int count) {}

    /** The logs of several hosts as one. */
    public static ChangeLog merge(List<ChangeLog> parts) {
        return new ChangeLog(
                parts.stream()
                        .flatMap(part -> part.entries().stream())
                        .sorted(Comparator.comparingLong(Entry::time))
                        .toList(),
                parts.stream().allMatch(ChangeLog::isComplete));
    }
}
