package org.klaim.internal.sim.schedule;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Answers the scheduling questions of one run: from a saved schedule, or at random from the seed.
 *
 * <p>Each question has a key, made of its kind, its node and how often that node has asked it, and the answer 0 is the
 * plain one. A schedule is then a small map that can be thinned out entry by entry, and a change at one node leaves the
 * meaning of the others' entries alone.
 */
public final class ScheduleChoices {
    /** A longer list would be of no use to anyone. Such a run is known by its seed. */
    private static final int MOST_KEPT = 100_000;

    private static final int KINDS = 3;
    private static final int COUNT_BITS = 36;

    /** Sets the keys of {@link #matchDistance} apart from those of the questions. */
    private static final long MATCH_KEY = 1L << 62;

    /** What a scheduler can ask. */
    public enum Question {
        /** Which of a node's ready processes moves: a number to take modulo theirs. */
        PICK,

        /** How many nanoseconds a process is held back first. */
        HOLD,

        /** How many nanoseconds longer than usual a message takes. */
        LAG
    }

    public final ScheduleProfile profile;
    private final @Nullable Map<Long, Long> given;
    private final long[] asked;
    private final long[] matchesAsked;
    private @Nullable Map<Long, Long> kept;

    public ScheduleChoices(Schedule schedule, boolean keepsDeviations, int nodes, SplittableRandom random) {
        profile = new ScheduleProfile(schedule.strategy(), nodes, random);
        given = schedule.deviations();
        asked = new long[nodes * KINDS];
        matchesAsked = new long[nodes];
        kept = keepsDeviations ? new LinkedHashMap<>() : null;
    }

    /** Answers a question that concerns no particular process. */
    public long ask(Question question, int node, long steps) {
        long key = nextKey(question, node);
        return keep(key, given == null ? profile.draw(question, node, false, steps) : given.getOrDefault(key, 0L));
    }

    /** Answers {@link Question#HOLD}. {@code isVictim} says whether the profile starves this process. */
    public long hold(int node, Object process, boolean isVictim, long steps, long now) {
        long key = nextKey(Question.HOLD, node);
        return keep(
                key, given == null ? profile.hold(node, process, isVictim, steps, now) : given.getOrDefault(key, 0L));
    }

    @SuppressWarnings("EnumOrdinal") // Saved schedules carry a version, which must grow if the order changes.
    private long nextKey(Question question, int node) {
        int slot = node * KINDS + question.ordinal();
        return (long) slot << COUNT_BITS | asked[slot]++;
    }

    /** Which match an unordered node serves, by its distance from the oldest. */
    public int matchDistance(int node) {
        long key = MATCH_KEY | (long) node << COUNT_BITS | matchesAsked[node]++;
        return (int) keep(
                key, given == null ? Integer.toUnsignedLong(profile.matchDistance()) : given.getOrDefault(key, 0L));
    }

    private long keep(long key, long answer) {
        if (kept != null && answer != 0) {
            kept.put(key, answer);
            kept = kept.size() > MOST_KEPT ? null : kept;
        }
        return answer;
    }

    /** The answers that were not plain, if they were to be kept; else those that were given, if any. */
    @Nullable
    public Map<Long, Long> deviations() {
        return kept != null ? kept : given;
    }
}
