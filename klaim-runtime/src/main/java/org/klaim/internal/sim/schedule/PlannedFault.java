package org.klaim.internal.sim.schedule;

/**
 * One fault out of a budget, and its moment.
 *
 * <p>The moment is counted in the steps that involve the victim. Other steps commute with the fault, so this wastes no
 * runs on orders that make no difference, and it keeps its meaning while the rest of a schedule is shrunk.
 *
 * @param budget its position among the net's budgets
 * @param node the victim, or one end of the link to cut
 * @param pick chooses the other end, among those linked at that moment
 * @param afterSteps how many steps must have involved the node
 * @param atNanos the earliest time
 */
public record PlannedFault(int budget, int node, int pick, long afterSteps, long atNanos) {
    public PlannedFault after(long steps) {
        return new PlannedFault(budget, node, pick, steps, 0);
    }
}
