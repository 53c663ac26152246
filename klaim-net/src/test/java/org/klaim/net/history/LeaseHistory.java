package org.klaim.net.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.klaim.Tuple;

/** What the {@link LeaseWorkload}s have printed, and the checker of that. */
final class LeaseHistory {
    private final Set<Long> delayed = new HashSet<>();
    private final Set<Long> keyed = new HashSet<>();
    private final Map<Long, Set<Long>> answersByKey = new HashMap<>();
    private final Map<Long, List<Long>> heldAtByFence = new TreeMap<>();
    private final Map<Integer, Long> digests = new HashMap<>();
    private final List<Long> misfits = new ArrayList<>();
    private final List<Long> early = new ArrayList<>();
    private long timesSeen;

    /** Says whether the event is one of a {@link LeaseWorkload}. */
    boolean record(int host, String event, long first, long second) {
        switch (event) {
            case "delayed" -> delayed.add(first);
            case "keyed" -> keyed.add(first);
            case "keyed-take" ->
                answersByKey.computeIfAbsent(first, key -> new HashSet<>()).add(second);
            case "held" ->
                heldAtByFence.computeIfAbsent(first, fence -> new ArrayList<>()).add(second);
            case "rebuilt" -> digests.put(host, first);
            case "misfit" -> misfits.add(first);
            case "overdue" -> {
                timesSeen++;
                if (second < 0) {
                    early.add(first);
                }
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Holds the history against the watched tuples that are left in the node, and gives the figures. */
    String check(List<Tuple> left) {
        Set<Long> keyedLeft = new HashSet<>(ids(left, "keyed").toList());
        Stream<Long> keyedTaken =
                answersByKey.values().stream().flatMap(Set::stream).filter(id -> id != 0);

        assertThat(early).as("delays or times to live that were cut short").isEmpty();
        assertThat(new HashSet<>(ids(left, "delayed").toList()).containsAll(delayed))
                .as("every delayed tuple has come")
                .isTrue();
        assertThat(Stream.concat(ids(left, "expiring"), ids(left, "lock")))
                .as("tuples that should have gone")
                .isEmpty();
        assertThat(heldAtByFence.values().stream().flatMap(List::stream).toList())
                .as("when the lock was held, in the order of its fences")
                .isSorted();
        assertThat(answersByKey.values()).as("answers under one key").allMatch(answers -> answers.size() == 1);
        assertThat(Stream.concat(keyedTaken, ids(left, "keyed")))
                .as("tuples put under one key")
                .doesNotHaveDuplicates();
        assertThat(keyed.stream().filter(key -> key % 2 != 0 && !keyedLeft.contains(key)))
                .as("tuples put under a key, and lost")
                .isEmpty();
        assertThat(misfits).as("events that did not fit what came before").isEmpty();
        assertThat(digests.values()).as("what the watchers have rebuilt").containsOnly((long)
                new HashSet<>(left).hashCode());
        return String.format(
                Locale.ROOT,
                "%,d delays and expiries seen, %,d locks, %,d keys",
                timesSeen,
                heldAtByFence.size(),
                keyed.size() + answersByKey.size());
    }

    private static Stream<Long> ids(List<Tuple> tuples, String kind) {
        return tuples.stream().filter(tuple -> tuple.getString(0).equals(kind)).map(tuple -> tuple.getLong(1));
    }
}
