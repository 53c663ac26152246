package org.klaim.internal.node.calling;

import org.klaim.internal.model.ActionResult;

/** Hears how each call goes, at the node of its caller. */
public interface CallObserver {
    /** A call begins. */
    default void issued(Call call) {}

    /** The result of a call is back at its node, whether or not the caller still cares. */
    default void answered(Call call, ActionResult result) {}

    /** The caller learns the result, which is {@link ActionResult#WITHDRAWN} if it gave up. */
    default void completed(Call call, ActionResult result) {}
}
