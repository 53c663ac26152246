package org.klaim.internal.sim.explore;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.klaim.internal.sim.RunEndReason;
import org.klaim.internal.sim.RunLimits;
import org.klaim.internal.sim.RunRequest;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.schedule.PlannedFault;
import org.klaim.internal.sim.schedule.Schedule;

/**
 * Shrinks a failing run to the simplest one that fails in the same way: first with fewer faults, then with fewer departures from
 * the plain order, then with earlier faults, for as long as any of that helps.
 *
 * <p>Its effort is counted in steps, not in time, so the same failure always shrinks to the same story.
 */
public final class Shrinker {
    private static final long MOST_STEPS = 3_000_000;
    private static final long STEPS_TO_SET_UP = 300;

    private final Function<RunRequest, RunResult> subject;
    private RunResult best;
    private long spent;

    private Shrinker(Function<RunRequest, RunResult> subject, RunResult failure) {
        this.subject = subject;
        best = failure;
    }

    /** Shrinks a failure, given the way to make more runs of its net. */
    public static RunResult shrink(Function<RunRequest, RunResult> subject, RunResult failure) {
        Shrinker shrinker = new Shrinker(subject, failure);
        shrinker.shrink();
        return shrinker.best;
    }

    private void shrink() {
        if (!accepts(best.schedule().with(Map.of()))) {
            accepts(RunRequest.of(best.schedule()).keepingDeviations());
        }
        Schedule before;
        do {
            before = best.schedule();
            removeChunks(
                    () -> best.schedule().faults(), faults -> best.schedule().with(faults));
            removeChunks(this::deviations, this::withDeviations);
            dropFaultsBySearch();
            moveFaultsEarlier();
        } while (!best.schedule().equals(before));
    }

    /** Removes ever shorter stretches of a list. */
    private <T> void removeChunks(Supplier<List<T>> current, Function<List<T>, Schedule> candidate) {
        for (int length = current.get().size(); length > 0; length = length == 1 ? 0 : (length + 1) / 2) {
            for (int from = 0; from < current.get().size() && hasBudget(); ) {
                List<T> rest = new ArrayList<>(current.get());
                rest.subList(from, Math.min(rest.size(), from + length)).clear();
                from += accepts(candidate.apply(rest)) ? 0 : length;
            }
        }
    }

    /** A fault may be needed only because another comes at the wrong moment. */
    private void dropFaultsBySearch() {
        List<PlannedFault> faults = best.schedule().faults();
        for (int dropped = 0; dropped < faults.size(); dropped++) {
            List<PlannedFault> rest = new ArrayList<>(faults);
            rest.remove(dropped);
            for (int moved = 0; moved < rest.size(); moved++) {
                if (tryEarlier(rest, moved, Long.MAX_VALUE)) {
                    return;
                }
            }
        }
    }

    private void moveFaultsEarlier() {
        for (int i = 0; i < best.schedule().faults().size(); i++) {
            PlannedFault planned = best.schedule().faults().get(i);
            tryEarlier(best.schedule().faults(), i, planned.atNanos() > 0 ? Long.MAX_VALUE : planned.afterSteps());
        }
    }

    /** Tries one strike at moments before a bound: each of the first few, then ever fewer. */
    private boolean tryEarlier(List<PlannedFault> faults, int index, long bound) {
        PlannedFault planned = faults.get(index);
        long end = Math.min(bound, best.end().involvement(planned.node()) + 1);
        for (long steps = 0; steps < end && hasBudget(); steps += 1 + steps / 16) {
            List<PlannedFault> candidate = new ArrayList<>(faults);
            candidate.set(index, planned.after(steps));
            if (accepts(best.schedule().with(candidate))) {
                return true;
            }
        }
        return false;
    }

    private List<Map.Entry<Long, Long>> deviations() {
        Map<Long, Long> deviations = best.schedule().deviations();
        return deviations == null ? List.of() : List.copyOf(deviations.entrySet());
    }

    private Schedule withDeviations(List<Map.Entry<Long, Long>> entries) {
        Map<Long, Long> deviations = new LinkedHashMap<>();
        entries.forEach(entry -> deviations.put(entry.getKey(), entry.getValue()));
        return best.schedule().with(deviations);
    }

    private boolean accepts(Schedule candidate) {
        return accepts(RunRequest.of(candidate));
    }

    private boolean accepts(RunRequest request) {
        if (!hasBudget()) {
            return false;
        }
        long mostSteps = RunLimits.toRepeat(best.steps());
        RunResult result = subject.apply(request.upTo(mostSteps));
        spent += result.steps() + STEPS_TO_SET_UP + result.end().net().nodes().size();
        boolean cutShort = result.ending() == RunEndReason.STEP_LIMIT && result.steps() >= mostSteps;
        boolean alike = !cutShort && Objects.equals(result.cause(), best.cause());
        if (alike) {
            best = result;
        }
        return alike;
    }

    private boolean hasBudget() {
        return spent + best.steps() < MOST_STEPS;
    }
}
