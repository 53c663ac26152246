package org.klaim.internal.node;

import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.node.attributes.AttributeObserver;
import org.klaim.internal.node.calling.CallObserver;
import org.klaim.internal.node.process.ProcessObserver;
import org.klaim.internal.node.tuples.TupleObserver;
import org.klaim.internal.value.Loc;

/** Hears what a node does, in the middle of its steps: no method may block or call back into a node. */
public interface NodeObserver extends TupleObserver, CallObserver, ProcessObserver, AttributeObserver {
    /** Whether it needs every call. If not, local actions of Java code that need not wait may go unreported. */
    default boolean isDetailed() {
        return false;
    }

    /** An action takes effect, at the node of its target and after the changes that it made there were reported. */
    default void served(Endpoint caller, long call, Loc from, Action.Directed action, ActionResult result) {}
}
