package org.klaim.internal.replica;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.transport.MessageSizes;

/** The state that a sequence of {@link JournalRecord}s amounts to. Not thread-safe. */
public final class ReplicaState {
    /** How many commits a node remembers, so that a client that lost the answer can repeat one. */
    public static final int REMEMBERED_COMMITS = 65_536;

    private final Map<Long, JournalRecord.Stored> tuples = new LinkedHashMap<>();
    private final Map<Long, JournalRecord.Tracked> tracked = new LinkedHashMap<>();
    private final LinkedHashSet<JournalRecord.Committed> commits = new LinkedHashSet<>();
    private final Map<JournalRecord.CallId, JournalRecord.Answered> answers = new LinkedHashMap<>();
    private final Map<Long, NavigableMap<Long, JournalRecord.KeyAnswered>> keys = new LinkedHashMap<>();
    private final Map<Long, JournalRecord.KeysAcknowledged> acknowledged = new LinkedHashMap<>();
    private JournalRecord.@Nullable Attributed attributes;
    private int keyCount;
    private long floor;
    private long clock;

    public void apply(JournalRecord record) {
        switch (record) {
            case JournalRecord.Stored stored -> tuples.put(stored.age(), stored);
            case JournalRecord.Removed removed -> {
                tuples.remove(removed.age());
                tracked.remove(removed.age());
            }
            case JournalRecord.Tracked state -> tracked.put(state.age(), state);
            case JournalRecord.Attributed attributed -> attributes = attributed;
            case JournalRecord.Clock(long nanos) -> clock = nanos;
            case JournalRecord.Committed committed -> {
                commits.add(committed);
                if (commits.size() > REMEMBERED_COMMITS) {
                    commits.removeFirst();
                }
            }
            case JournalRecord.Cleared cleared -> {
                tuples.clear();
                tracked.clear();
                keys.clear();
                keyCount = 0;
                attributes = null;
                floor = cleared.floor();
            }
            case JournalRecord.Answered answered -> answers.put(answered.call(), answered);
            case JournalRecord.Forgotten forgotten -> answers.remove(forgotten.call());
            case JournalRecord.KeyAnswered answered ->
                changeKeys(answered.key().client(), ofClient -> {
                    if (answered.deliveries() == 0) {
                        ofClient.remove(answered.key().sequence());
                    } else {
                        ofClient.put(answered.key().sequence(), answered);
                    }
                });
            case JournalRecord.KeysAcknowledged mark -> {
                acknowledged.put(mark.client(), mark);
                changeKeys(
                        mark.client(),
                        ofClient -> ofClient.headMap(mark.below()).clear());
            }
            case JournalRecord.KeysExpired(long client) -> {
                acknowledged.remove(client);
                changeKeys(client, Map::clear);
            }
        }
    }

    private void changeKeys(long client, Consumer<NavigableMap<Long, JournalRecord.KeyAnswered>> change) {
        NavigableMap<Long, JournalRecord.KeyAnswered> ofClient =
                keys.computeIfAbsent(client, unused -> new TreeMap<>());
        keyCount -= ofClient.size();
        change.accept(ofClient);
        keyCount += ofClient.size();
        if (ofClient.isEmpty()) {
            keys.remove(client);
        }
    }

    /** The rough size of all tuples. It looks at each. */
    public long tupleBytes() {
        return tuples.values().stream()
                .mapToLong(stored -> MessageSizes.of(stored.tupleValue()))
                .sum();
    }

    /** The number of {@link #records}. */
    public int size() {
        return (clock == 0 ? 1 : 2)
                + (attributes == null ? 0 : 1)
                + tuples.size()
                + tracked.size()
                + keyCount
                + acknowledged.size()
                + commits.size()
                + answers.size();
    }

    /** The shortest sequence that amounts to this state: the floor and the clock, then tuples by age, then all the rest. */
    public List<JournalRecord> records() {
        List<JournalRecord.Stored> stored = new ArrayList<>(tuples.values());
        stored.sort(Comparator.comparingLong(JournalRecord.Stored::age));
        List<JournalRecord> records = new ArrayList<>(size());
        records.add(new JournalRecord.Cleared(floor));
        if (clock != 0) {
            records.add(new JournalRecord.Clock(clock));
        }
        if (attributes != null) {
            records.add(attributes);
        }
        records.addAll(stored);
        records.addAll(tracked.values());
        records.addAll(acknowledged.values());
        keys.values().forEach(ofClient -> records.addAll(ofClient.values()));
        records.addAll(commits);
        records.addAll(answers.values());
        return records;
    }
}
