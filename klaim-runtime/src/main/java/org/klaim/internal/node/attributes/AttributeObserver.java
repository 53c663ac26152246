package org.klaim.internal.node.attributes;

import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.value.Loc;

/** Hears what happens to the attributes of a node, and of the messages that its processes get. */
public interface AttributeObserver {
    default void attributesChanged(Loc node, Attributes before, Attributes after) {}

    /** A {@code receive} is about to complete with a message. */
    default void received(Call call, Broadcast message, ActionResult result) {}
}
