package org.klaim.internal.sim.schedule;

import static java.util.Objects.requireNonNull;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.MatchOrder;
import org.klaim.internal.model.Nanos;

/**
 * The mix of reorderings and delays that one seed draws for its run (swarm testing).
 *
 * <p>Runs that are all equally random are much alike, so each draws its own mix first: how often processes are
 * reordered, held back and overtaken, by how much, and whether one process or one node starves. Delays stay within
 * milliseconds, so that the times written in a net keep their meaning.
 *
 * <p>A run calms down as it grows long, and a large net starts calm. Under lasting chaos, an algorithm such as
 * asynchronous Bellman-Ford takes exponential time, which would be true to the model and of no use.
 */
public final class ScheduleProfile {
    private static final long MICROSECOND = 1_000;
    private static final long CHAOTIC_STEPS = 4_096;
    private static final long LEAST_SPREAD = 16 * MICROSECOND;

    /** Beside priorities, messages are late only by enough to break ties. */
    private static final long JITTER = 100 * MICROSECOND;

    private static final long LONGEST_STARVING = 32 * Nanos.MILLISECOND;

    /** In a calm run, about so many long delays still come each time that its length triples. */
    private static final int LATE_LONG_DELAYS = 16;

    private static final double[] PICK_RATES = {0, 0.1, 0.5, 1};
    private static final double[] HOLD_RATES = {0, 0.03, 0.15, 0.5};
    private static final double[] LAG_RATES = {0.05, 0.25, 0.6, 1};
    private static final double[] MATCH_RATES = {0.25, 1, 1, 1};
    private static final long[] SPREADS = {250 * MICROSECOND, Nanos.MILLISECOND, 4 * Nanos.MILLISECOND};

    private final SplittableRandom random;
    private final double pickRate;
    private final double holdRate;
    private final double lagRate;
    private final long spread;
    private final long headStart;

    /** Negative when nothing starves. */
    private final int starvedNode;

    /** Which of that node's processes, in the order of their start; negative for all, and its messages too. */
    private final int starvedProcess;

    /** Null unless they decide the holds. */
    private final @Nullable ProcessPriorities priorities;

    private int chancesBeforeStarving;
    private long starved;

    /** How often a match other than the oldest is drawn; negative until an unordered node first asks. */
    private double matchRate = -1;

    private boolean prefersYoungest;

    ScheduleProfile(Schedule.Strategy strategy, int nodes, SplittableRandom random) {
        this.random = random;
        pickRate = PICK_RATES[random.nextInt(PICK_RATES.length)];
        holdRate = HOLD_RATES[random.nextInt(HOLD_RATES.length)];
        lagRate = LAG_RATES[random.nextInt(LAG_RATES.length)];
        spread = SPREADS[random.nextInt(SPREADS.length)];
        headStart = (long) nodes * nodes / 4;
        starvedNode = nodes > 0 && random.nextInt(5) < 2 ? random.nextInt(nodes) : -1;
        starvedProcess = random.nextBoolean() ? (int) logUniform(random, 1, 16) - 1 : -1;
        chancesBeforeStarving = (int) logUniform(random, 1, 32) - 1;
        priorities = strategy == Schedule.Strategy.PRIORITIES ? new ProcessPriorities(random) : null;
    }

    /** A number from {@code least} up to {@code bound}, of which each order of magnitude is as likely. */
    public static long logUniform(SplittableRandom random, long least, long bound) {
        long start = least << random.nextInt(Math.max(1, Long.SIZE - Long.numberOfLeadingZeros((bound - 1) / least)));
        return random.nextLong(start, Math.max(start + 1, Math.min(bound, 2 * start)));
    }

    public boolean starves(int node, int process) {
        return node == starvedNode && process == starvedProcess;
    }

    /** Whether the run is long enough to let a node take many steps in a row, which is faster. */
    public boolean isCalm(long steps) {
        return headStart + steps > 16 * CHAOTIC_STEPS;
    }

    int matchDistance() {
        if (matchRate < 0) {
            matchRate = MATCH_RATES[random.nextInt(MATCH_RATES.length)];
            prefersYoungest = random.nextInt(3) == 0;
        }
        return random.nextDouble() >= matchRate ? 0 : prefersYoungest ? -1 : MatchOrder.randomDistance(random);
    }

    long hold(int node, Object process, boolean isVictim, long steps, long now) {
        return hasPriorities(steps)
                ? requireNonNull(priorities).hold(process, now)
                : draw(ScheduleChoices.Question.HOLD, node, isVictim, steps);
    }

    private boolean hasPriorities(long steps) {
        return priorities != null && headStart + steps <= CHAOTIC_STEPS;
    }

    long draw(ScheduleChoices.Question question, int node, boolean isVictim, long steps) {
        if (question == ScheduleChoices.Question.PICK) {
            return random.nextDouble() < pickRate ? random.nextInt(1 << 20) : 0;
        }
        if (hasPriorities(steps)) {
            return random.nextDouble() < lagRate ? random.nextLong(JITTER) : 0;
        }
        boolean starves = isVictim || (node == starvedNode && starvedProcess < 0);
        if (starves && starved < LONGEST_STARVING && chancesBeforeStarving-- <= 0) {
            long delay = random.nextLong(2 * Nanos.MILLISECOND, 8 * Nanos.MILLISECOND);
            starved += delay;
            return delay;
        }
        long age = headStart + steps;
        double chaos = age <= CHAOTIC_STEPS ? 1 : (double) CHAOTIC_STEPS / age;
        double chance = random.nextDouble();
        if (chaos < 1 && chance * age < LATE_LONG_DELAYS) {
            return random.nextLong(spread);
        }
        if (chance >= (question == ScheduleChoices.Question.HOLD ? holdRate * chaos : lagRate)) {
            return 0;
        }
        long bound = Math.max(LEAST_SPREAD, (long) (spread * chaos));
        return random.nextBoolean() ? random.nextLong(bound) : logUniform(random, MICROSECOND, bound);
    }
}
