package org.klaim.check.internal.moves;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.InputException;

/** Hears of the computing of processes, on any thread, and each computation perhaps only once in a search. */
public interface ComputationListener {
    ComputationListener NONE = new ComputationListener() {};

    /** A process has done something that depends on the order of fresh localities. */
    default void orderObserved() {}

    /** A process is about to compute. The answer is a reason to refuse the net, or null. */
    default @Nullable InputException refusal(ProcessInput input) {
        return null;
    }

    /** An action on attributes is about to be evaluated. The answer is a reason to refuse the net, or null. */
    default @Nullable InputException refusal(AttributeStep step) {
        return null;
    }
}
