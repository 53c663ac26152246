package org.klaim.internal.sim.schedule;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that decides how one run of a net goes.
 *
 * @param seed gives {@code choose}, private names, the agents' randomness and the luck of flaky links
 * @param faults how the fault budgets are spent
 * @param deviations where the run departs from the plain order, in which the first to come is served first and every
 *     message takes the same time, by the keys of {@link ScheduleChoices}; null to draw them from the seed
 */
public record Schedule(
        long seed,
        Strategy strategy,
        List<PlannedFault> faults,
        @Nullable Map<Long, Long> deviations) {
    /** How deviations are drawn from the seed. A saved run may rely on that, so a new way needs a new constant. */
    public enum Strategy {
        /** Each step and each message is delayed by chance, on its own. */
        DELAYS,
        /** Processes are held back by their {@link ProcessPriorities}. */
        PRIORITIES
    }

    public Schedule with(List<PlannedFault> others) {
        return new Schedule(seed, strategy, List.copyOf(others), deviations);
    }

    public Schedule with(Map<Long, Long> others) {
        return new Schedule(seed, strategy, faults, others);
    }
}
