package org.klaim.internal.sim.schedule;

/**
 * One fault out of a budget, and its moment.
 *
 * <p>The moment is counted in the steps that involve the victim. Other steps commute with the fault, so this wastes no
 * runs on orders that make no difference, and it keeps its meaning while the rest of a schedule is shrunk.
 *
 * <p>A repair, which is a restart or a heal, has no victim at work. Its time counts from the crash or the partition.
 *
 * @param budget its position among the net's budgets
 * @param node the victim, one end of the link to cut, or the node whose failure detector errs
 * @param pick chooses the other nodes that take part, or is {@link #HEAL}
 * @param afterSteps how many steps must have involved the node
 * @param atNanos the earliest time
 */
public record PlannedFault(int budget, int node, int pick, long afterSteps, long atNanos) {
    /** The pick that ends a partition, which costs its budget nothing. */
    public static final int HEAL = Integer.MAX_VALUE;

    public PlannedFault after(long steps) {
        return new PlannedFault(budget, node, pick, steps, 0);
    }
}
