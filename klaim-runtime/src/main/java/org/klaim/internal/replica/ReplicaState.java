package org.klaim.internal.replica;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/** The state that a sequence of {@link JournalRecord}s amounts to. Not thread-safe. */
public final class ReplicaState {
    /** How many commits a node remembers, so that a client that lost the answer can repeat one. */
    public static final int REMEMBERED_COMMITS = 65_536;

    private final Map<Long, JournalRecord.Stored> tuples = new LinkedHashMap<>();
    private final Map<Long, JournalRecord.Claimed> claims = new LinkedHashMap<>();
    private final LinkedHashSet<JournalRecord.Committed> commits = new LinkedHashSet<>();
    private final Map<JournalRecord.CallId, JournalRecord.Answered> answers = new LinkedHashMap<>();
    private long floor;

    public void apply(JournalRecord note) {
        switch (note) {
            case JournalRecord.Stored stored -> tuples.put(stored.age(), stored);
            case JournalRecord.Removed removed -> tuples.remove(removed.age());
            case JournalRecord.Claimed claimed -> claims.put(claimed.claim(), claimed);
            case JournalRecord.Unclaimed unclaimed -> claims.remove(unclaimed.claim());
            case JournalRecord.Committed committed -> {
                claims.remove(committed.claim());
                commits.add(committed);
                if (commits.size() > REMEMBERED_COMMITS) {
                    commits.removeFirst();
                }
            }
            case JournalRecord.Cleared cleared -> {
                tuples.clear();
                claims.clear();
                floor = cleared.floor();
            }
            case JournalRecord.Answered answered -> answers.put(answered.call(), answered);
            case JournalRecord.Forgotten forgotten -> answers.remove(forgotten.call());
        }
    }

    /** The number of {@link #notes}. */
    public int size() {
        return 1 + tuples.size() + claims.size() + commits.size() + answers.size();
    }

    /** The shortest sequence that amounts to this state: the floor, tuples by age, claims, commits and answers. */
    public List<JournalRecord> notes() {
        List<JournalRecord.Stored> stored = new ArrayList<>(tuples.values());
        stored.sort(Comparator.comparingLong(JournalRecord.Stored::age));
        List<JournalRecord> notes = new ArrayList<>(size());
        notes.add(new JournalRecord.Cleared(floor));
        notes.addAll(stored);
        notes.addAll(claims.values());
        notes.addAll(commits);
        notes.addAll(answers.values());
        return notes;
    }
}
