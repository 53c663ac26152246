package org.klaim.check.internal.liveness;

/**
 * What one step of a state means for fairness. Actors, steps and requests are numbered by a {@link FairnessLabeller},
 * and {@link #NONE} stands for none.
 *
 * @param actor who can take this step, and under weak fairness must move if it always can
 * @param movers who moves if it is taken
 * @param step this step with this result, which under strong fairness must be taken if it is possible again and again
 * @param consumes the timed-out request that takes effect in it. That can repeat only as long as requests time out.
 * @param produces the request that times out in it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record FairnessLabel(int actor, int[] movers, int step, int consumes, int produces) {
    static final int NONE = -1;

    FairnessLabel withoutActor() {
        return new FairnessLabel(NONE, movers, step, consumes, produces);
    }
}
