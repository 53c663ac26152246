package org.klaim.internal.node;

import org.klaim.internal.node.context.NodeEnvironment;
import org.klaim.internal.node.process.AgentLauncher;
import org.klaim.internal.transport.Packet;

/** Everything outside one {@link Node}, live or simulated. No method may block or call back into a node. */
public interface NodeDriver extends NodeEnvironment, AgentLauncher {
    /** Hands a packet to the bus, which may drop, repeat or delay it. */
    void send(Packet packet);

    NodeObserver observer();
}
