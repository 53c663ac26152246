package org.klaim.calculi.internal.semantics;

import org.jspecify.annotations.Nullable;

/**
 * The limits on deciding one claim: how many states it may visit, and how much work it may do on them.
 *
 * <p>Work is counted in parts of terms, not in seconds, so an answer is the same on every machine. It is what stops
 * terms that grow. One thread spends; any may read {@link #states}.
 */
public final class WorkBudget {
    public static final int DEFAULT_STATES = 250_000;
    private static final long WORK_FOR_EACH_STATE = 600;

    /** What each state that is found adds to the limit on work, up to as much again. Terms that grow find few. */
    private static final long WORK_EARNED_BY_A_STATE = 1_500;

    /** Says that a claim's budget is spent. Its message names the limit. */
    public static final class Exhausted extends RuntimeException {
        Exhausted(String limit) {
            super(limit, null, false, false);
        }

        @Override
        public String getMessage() {
            return String.valueOf(super.getMessage());
        }
    }

    private final int maxStates;
    private final long maxWork;
    private @Nullable WorkBudget payer;
    private volatile int states;
    private long work;
    private boolean earns;

    public WorkBudget(int maxStates) {
        this(maxStates, Math.max(maxStates, DEFAULT_STATES) * WORK_FOR_EACH_STATE);
        earns = true;
    }

    public WorkBudget(int maxStates, long maxWork) {
        this.maxStates = maxStates;
        this.maxWork = maxWork;
    }

    /** A separate budget with a fraction of these limits, for an attempt that must leave room for others. */
    public WorkBudget share(int divisor) {
        return new WorkBudget(Math.max(maxStates / divisor, Math.min(maxStates, 1_000)), maxWork / divisor);
    }

    /** A budget that spends this one's work but counts its own states, for a search whose states are thrown away. */
    public WorkBudget forScratch() {
        WorkBudget scratch = new WorkBudget(maxStates, maxWork);
        scratch.payer = this;
        return scratch;
    }

    /** As {@link #forScratch()}, but for no more than so many states and the work that they may take. */
    public WorkBudget forScratch(int mostStates) {
        WorkBudget scratch = new WorkBudget(Math.min(maxStates, mostStates), mostStates * WORK_FOR_EACH_STATE);
        scratch.payer = this;
        return scratch;
    }

    public int maxStates() {
        return maxStates;
    }

    public int states() {
        return states;
    }

    /** Counts work, in units of about one part of a term. Any loop that may run long must call this. */
    public void spend(long amount) {
        if (payer != null) {
            payer.spend(amount);
        }
        work += amount;
        if (work > maxWork && work - maxWork > (earns ? Math.min(maxWork, states * WORK_EARNED_BY_A_STATE) : 0)) {
            throw new Exhausted(
                    "the search met its limit on work after %s; --max-states %d would allow four times as much"
                            .formatted(ClaimAnswer.count(states, "state"), 4L * Math.max(maxStates, DEFAULT_STATES)));
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new Exhausted("the search was interrupted");
        }
    }

    /** The exception for having met {@code --max-states}, counted in this noun. */
    public Exhausted tooMany(String noun) {
        return new Exhausted("the search met its limit of " + ClaimAnswer.count(maxStates, noun) + " (--max-states)");
    }

    void addState() {
        if (states >= maxStates) {
            throw tooMany("state");
        }
        states = states() + 1;
    }
}
