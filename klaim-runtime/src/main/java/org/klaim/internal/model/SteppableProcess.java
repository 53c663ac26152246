package org.klaim.internal.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;

/** A running {@code .klaim} process, which an engine steps by calling {@link #next} and {@link #resume} in turn. */
public interface SteppableProcess {
    /**
     * Computes up to the next action, or for a bounded while ({@link Action.Preempted}). Tuples, templates and code in
     * the action are within the net's limits.
     *
     * @return null once the process has ended
     * @throws ProcessException on a failed assertion or a run-time error, which ends the process
     */
    @Nullable
    Action next(Surroundings surroundings);

    /** The {@code within} of the pending action in nanoseconds, or {@link Nanos#NEVER}. */
    long timeout();

    /** Answers the pending action; {@link ActionResult#WITHDRAWN} is a timeout. Never {@link ActionResult.Refused}. */
    void resume(ActionResult result);

    /** Whether, once the pending action is answered, it may start to wait for a message before its next step. */
    default boolean mayListenNext() {
        return true;
    }

    /** Where the pending action stands in the source. */
    SourcePosition place();

    /** The variables in sight of the pending action, by name. */
    default Map<String, Object> variables() {
        return Map.of();
    }

    /** What local computing can touch. */
    interface Surroundings {
        NetSpec net();

        /** Those of the process's node, as they were at its last step or at its start. */
        default Attributes attributes() {
            return Attributes.NONE;
        }

        /**
         * Starts a process beside the caller.
         *
         * @throws LimitException when there are too many, which the interpreter reports at the {@code spawn}
         */
        void spawn(Code code);

        void print(String text);
    }
}
