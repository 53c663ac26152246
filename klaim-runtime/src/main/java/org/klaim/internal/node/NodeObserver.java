package org.klaim.internal.node;

import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Failure;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Hears what a node does, in the middle of its steps: no method may block or call back into a node. */
public interface NodeObserver {
    /** Whether it needs every call. If not, local actions of Java code that need not wait may go unreported. */
    default boolean isDetailed() {
        return false;
    }

    default void started(LocalProcess process) {}

    default void ended(LocalProcess process, boolean killed) {}

    /** A call begins, at the node of its caller. */
    default void issued(Call call) {}

    /** An action takes effect, at the node of its target and after the changes that it made there were reported. */
    default void served(Endpoint caller, long call, Loc from, Action.Directed action, ActionResult result) {}

    /** The result of a call is back at its node, whether or not the caller still cares. */
    default void answered(Call call, ActionResult result) {}

    /** The caller learns the result, which is {@link ActionResult#WITHDRAWN} if it gave up. */
    default void completed(Call call, ActionResult result) {}

    /** A tuple becomes visible. */
    default void added(Loc where, TupleValue tupleValue) {}

    /** A tuple is taken, claimed or lost. */
    default void removed(Loc where, TupleValue tupleValue) {}

    default void printed(LocalProcess process, String text) {}

    default void failed(Failure failure) {}
}
