package org.klaim.net.internal.live.outcome;

import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.NodeCounters;

/** A net that runs, on one host or on several, as {@link QuiescenceDetector} watches it. */
public interface RunningNet {
    /**
     * A look at all nodes, one after the other.
     *
     * @param idle whether each was at rest, with all its messages acknowledged
     * @param activity if idle, a sum that grows whenever anything happens
     * @param hasTooManyErrors whether so many processes have failed that there is no point in going on
     */
    record IdleCheck(boolean idle, long activity, boolean hasTooManyErrors) {}

    NetSpec net();

    Fabric fabric();

    IdleCheck checkIdle();

    NodeCounters counts();

    /** Sets off one budgeted fault whose moment never came, and says whether there was one. */
    boolean spendBudget();

    /** Stops all {@code .klaim} processes for good, and gives the state that they left. */
    FinalState halt();
}
