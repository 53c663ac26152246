package org.klaim.check.internal.liveness;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What fairness still demands of a run that repeats some states and steps for ever. */
final class FairnessObligations {
    /** The actors that can move in every state so far; null before the first. */
    private @Nullable BitSet alwaysAble;

    private final BitSet able = new BitSet();
    private final BitSet moved = new BitSet();
    private final BitSet possible = new BitSet();
    private final BitSet taken = new BitSet();
    private final BitSet consumed = new BitSet();
    private final BitSet produced = new BitSet();

    /** Adds a state, given the labels of all its steps. */
    void visit(FairnessLabel[] steps) {
        for (FairnessLabel step : steps) {
            set(possible, step.step());
        }
        if (alwaysAble == null) {
            alwaysAble = (BitSet) able(steps).clone();
        } else if (!alwaysAble.isEmpty()) {
            alwaysAble.and(able(steps));
        }
    }

    void take(FairnessLabel step) {
        for (int mover : step.movers()) {
            moved.set(mover);
        }
        set(taken, step.step());
        set(consumed, step.consumes());
        set(produced, step.produces());
    }

    boolean areMet() {
        return !neglectsActor()
                && without(possible, taken).isEmpty()
                && without(consumed, produced).isEmpty();
    }

    /** Whether an actor can always move, and never does. */
    boolean neglectsActor() {
        return !neglectedActors().isEmpty();
    }

    /** Whether this step has been possible, and is never taken. */
    boolean neglectsStep(FairnessLabel step) {
        return has(possible, step.step()) && !has(taken, step.step());
    }

    /** Whether this step consumes a request that is never produced. */
    boolean lacksRequest(FairnessLabel step) {
        return has(consumed, step.consumes()) && !has(produced, step.consumes());
    }

    /** Whether a step, and the state that it leads to, meet an obligation that is still open. */
    boolean areReducedBy(FairnessLabel step, FairnessLabel[] next) {
        BitSet neglected = neglectedActors();
        return neglectsStep(step)
                || (has(consumed, step.produces()) && !has(produced, step.produces()))
                || Arrays.stream(step.movers()).anyMatch(neglected::get)
                || !without(neglected, able(next)).isEmpty();
    }

    private BitSet neglectedActors() {
        return alwaysAble == null ? new BitSet() : without(alwaysAble, moved);
    }

    /** Valid until the next call. */
    private BitSet able(FairnessLabel[] steps) {
        able.clear();
        for (FairnessLabel step : steps) {
            set(able, step.actor());
        }
        return able;
    }

    private static BitSet without(BitSet all, BitSet removed) {
        BitSet rest = (BitSet) all.clone();
        rest.andNot(removed);
        return rest;
    }

    private static void set(BitSet set, int number) {
        if (number != FairnessLabel.NONE) {
            set.set(number);
        }
    }

    private static boolean has(BitSet set, int number) {
        return number != FairnessLabel.NONE && set.get(number);
    }
}
