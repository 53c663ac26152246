package org.klaim.internal.story;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/**
 * One event of a story. The times are virtual, and all zero in a story without a clock.
 *
 * @param process who acts; {@link StoryProcess#NONE} when the net itself does
 * @param at where that process runs, or the node that a fault hits; null for what concerns the whole net
 * @param target the other end of an action, message or link
 * @param text the action, fault or message as the language writes it, safe for a terminal
 * @param result what came of it, such as the tuple found; empty when there is nothing to add
 * @param payload the tuples or code that travel between the two ends; empty if nothing does
 * @param sentNanos when it was asked for
 * @param nanos when it took effect; this never falls from one step to the next
 * @param answeredNanos when the process learnt of it
 */
public record StoryStep(
        Kind kind,
        StoryProcess process,
        @Nullable Loc at,
        @Nullable Loc target,
        String text,
        String result,
        String payload,
        @Nullable SourcePosition place,
        long sentNanos,
        long nanos,
        long answeredNanos,
        List<StateChange> changes) {
    /** What sort of event a step is, which decides how it is drawn and whether a shortened story keeps it. */
    public enum Kind {
        /** A tuple travels to the target. */
        PUT,
        /** A tuple is taken from the target. */
        TAKE,
        /** The target is only looked at. */
        READ,
        /** Code travels to the target. */
        EVAL,
        /** A message has come from the target. */
        RECEIVE,
        /** Any other action. */
        OTHER,
        TIMEOUT,
        FAULT,
        /** A message that a link dropped. */
        DROP,
        PRINT,
        ERROR,
        /** Something that the net did by itself, such as ending a lease. */
        NOTE,
        /** Stands for the steps in the middle of a long run that were not recorded, and has the sum of their changes. */
        GAP;

        static Kind of(Action action, ActionResult result) {
            if (result.equals(ActionResult.WITHDRAWN)) {
                return TIMEOUT;
            }
            return switch (action) {
                case Action.Out out -> PUT;
                case Action.GiveBack back -> PUT;
                case Action.Query query -> query.verb().removes() ? TAKE : READ;
                case Action.Claim claim -> TAKE;
                case Action.Eval eval -> EVAL;
                default -> OTHER;
            };
        }

        /** Whether it is out of the ordinary, and so likely to explain a failure. */
        public boolean isNotable() {
            return this == FAULT || this == TIMEOUT || this == ERROR;
        }
    }
}
