package org.klaim.internal.node.context;

import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.MatchOrder;
import org.klaim.internal.replica.JournalRecord;

/**
 * The clock, randomness, fabric and storage that a node gets from outside. The node calls it in the middle of a step, so
 * no method may block or call back into a node. A callback is a later input: it runs with the node to itself, and then
 * the node is flushed.
 */
public interface NodeEnvironment {
    /** Nanoseconds since some start, never negative. */
    long now();

    /** The seeded source for {@code choose} and for the victims of faults. */
    RandomGenerator random();

    /** Which of several matches an unordered node serves, as in {@link MatchOrder#randomDistance}. */
    default int matchDistance() {
        return MatchOrder.randomDistance(random());
    }

    /** An unguessable number other than 0, to name a fresh locality or a claim. */
    long secret();

    /** Proposes a change of the fabric. Once all nodes have it, the callback learns whether it applied. */
    void propose(FabricChange change, Consumer<Boolean> applied);

    /**
     * Stores a batch of a replicated node, even an empty one. The callback runs only when the batch would survive this
     * host, and only if the node has not been taken over. No other batch comes before that.
     */
    void persist(List<JournalRecord> batch, Runnable confirmed);

    /** Has the node flushed soon, since its inbox has changed. Any thread may call it. Only nets that send need it. */
    default void wake() {}

    /** Whether code from other nodes may come here. */
    boolean acceptsCode();

    /**
     * Whether a request waits at its target, to explain why its caller does.
     *
     * @param isAcknowledged the best that the caller can tell by itself, though the answer may be on its way
     */
    default boolean isWaitingAt(Endpoint target, long call, boolean isAcknowledged) {
        return isAcknowledged;
    }
}
