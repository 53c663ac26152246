package org.klaim.internal.node.calling;

import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.BlockedProcess;

/** Performs one kind of action that names no space, and that waits at its caller's own node. */
public interface CallHandler {
    /** Begins a call. It ends with {@link OutgoingCalls#answered}, perhaps before this returns. */
    void begin(Call call);

    /** The caller has given up. Answers {@link ActionResult#WITHDRAWN}, unless it is too late for that. */
    void recall(Call call);

    /** Looks again at the calls that wait, since the fabric has changed or a {@code select} is free again. */
    void retry();

    /** Why a call waits, at a node that is up and not paused. */
    BlockedProcess.Why explain(Call call);

    /** Whether the call may have an effect that cannot be undone, so that a timeout must wait to hear. */
    default boolean isIrrevocable(Call call) {
        return false;
    }
}
