package org.klaim.net.internal.journal;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.net.internal.state.ClusterState;
import org.klaim.net.internal.state.JournalSegment;
import org.klaim.net.internal.state.NetSchema;

/**
 * What the stored journal of a replicated node amounts to under the net that runs now.
 *
 * @param bytes of the journal
 * @param liveBytes about how many of them the state needs
 * @param isTranslated whether some of it was written under another net
 * @param problem why the state cannot be used: a tuple in it names a node or holds code that this net lacks
 */
public record RecoveredJournal(
        ReplicaState state,
        long bytes,
        long liveBytes,
        boolean isTranslated,
        @Nullable String problem) {
    /** Reads and folds a journal. */
    public static RecoveredJournal of(NetSpec net, NetSchema schema, List<JournalSegment> journal) {
        ReplicaState state = new ReplicaState();
        WireCodec own = new WireCodec(net);
        Map<Long, EarlierNetTranslation> translations = new HashMap<>();
        IdentityHashMap<JournalRecord, String> untranslatable = new IdentityHashMap<>();
        long bytes = 0;
        long records = 0;
        for (JournalSegment segment : journal) {
            EarlierNetTranslation translation = segment.schema().id() == schema.id()
                    ? null
                    : translations.computeIfAbsent(
                            segment.schema().id(), unused -> new EarlierNetTranslation(segment.schema(), net, schema));
            WireCodec wire = translation == null ? own : new WireCodec(net, translation);
            bytes += segment.records().length;
            for (WireDecoder in = new WireDecoder(segment.records()); in.hasMore(); records++) {
                JournalRecord record = wire.journalRecord(in);
                String problem = translation == null ? null : translation.takeProblem();
                if (problem != null) {
                    untranslatable.put(record, problem);
                }
                // The callers of another net are all gone.
                if (translation == null || !(record instanceof JournalRecord.Answered)) {
                    state.apply(record);
                }
            }
        }
        String problem = untranslatable.isEmpty()
                ? null
                : state.records().stream()
                        .map(untranslatable::get)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
        long liveBytes = (long) (bytes * Math.min(1.0, state.size() / (records + 1.0)));
        return new RecoveredJournal(state, bytes, liveBytes, !translations.isEmpty(), problem);
    }

    /** How many tuples it holds, claimed ones included. */
    public long tuples() {
        return state.records().stream()
                .filter(JournalRecord.Stored.class::isInstance)
                .count();
    }

    /**
     * Makes sure that a net can take over all that a cluster has stored.
     *
     * @throws IllegalArgumentException with the reason, if it cannot
     */
    public static void requireReadable(NetSpec net, NetSchema schema, ClusterState stored) {
        List<NetSchema.NodeName> nodes = stored.schema().nodes();
        Set<NetSchema.NodeName> declared = Set.copyOf(schema.nodes());
        for (int node = 0; node < nodes.size(); node++) {
            List<JournalSegment> journal = stored.journal(node);
            String name = nodes.get(node).name();
            if (!declared.contains(nodes.get(node))) {
                long tuples = of(net, schema, journal).tuples();
                if (tuples > 0) {
                    throw new IllegalArgumentException("it holds " + tuples + (tuples == 1 ? " tuple" : " tuples")
                            + " of node " + name + ", which this net does not replicate");
                }
            } else if (journal.stream().anyMatch(segment -> segment.schema().id() != schema.id())) {
                String problem = of(net, schema, journal).problem();
                if (problem != null) {
                    throw new IllegalArgumentException(
                            "node " + name + " holds a tuple that this net cannot take: " + problem);
                }
            }
        }
    }
}
