package org.klaim.internal.node;

import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.transport.Packet;

/**
 * The world outside one {@link Node}. The node calls it in the middle of a step, so no method may block or call back
 * into a node. A callback is a later input: the driver runs it with the node to itself, then flushes the node.
 */
public interface NodeDriver {
    /** Nanoseconds since some start, never negative. */
    long now();

    /** The seeded source for {@code choose} and for the victims of faults. */
    RandomGenerator random();

    /** An unguessable number other than 0, to name a fresh locality or a claim. */
    long secret();

    /** Hands a packet to the bus, which may drop, repeat or delay it. */
    void send(Packet packet);

    /** Proposes a change of the fabric. Once all nodes have it, the callback learns whether it applied. */
    void propose(FabricChange change, Consumer<Boolean> applied);

    /**
     * Stores a batch of a replicated node, even an empty one. The callback runs only when the batch would survive this
     * host, and only if the node has not been taken over. No other batch comes before that.
     */
    void persist(List<JournalRecord> batch, Runnable confirmed);

    /** Starts a Java agent. When it returns or throws, the driver calls {@link Node#ended}. */
    AgentProcess.Body launch(AgentProcess process);

    /** Adds to the number of processes that the driver's nodes have together, and gives the new number. */
    long countProcesses(int delta);

    /** Whether code from other nodes may come here. */
    boolean acceptsCode();

    /** Whether every message that was sent is known to have arrived, acknowledged or not. */
    default boolean hasDeliveredAll() {
        return false;
    }

    NodeObserver observer();
}
