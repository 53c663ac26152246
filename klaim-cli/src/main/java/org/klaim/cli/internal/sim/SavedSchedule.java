package org.klaim.cli.internal.sim;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.sim.RunLimits;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.explore.ScheduleGenerator;
import org.klaim.internal.sim.schedule.PlannedFault;
import org.klaim.internal.sim.schedule.Schedule;
import org.klaim.internal.sim.trace.TraceHash;
import org.klaim.internal.story.saved.LoadSettings;
import org.klaim.internal.story.saved.SavedFailure;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * The simulator's payload of a saved failure: the schedule that repeats the run exactly.
 *
 * @param hash the trace hash that following the schedule gave when it was saved; empty if there is a story to hold the
 *     run to instead
 */
record SavedSchedule(Schedule schedule, String hash) {
    static final String ENGINE = "sim";

    /** A longer run is saved with its opening, its faults and its end. */
    static final int MOST_STEPS_SAVED = 20_000;

    /** Grows whenever the numbers of a schedule change their meaning. */
    private static final String VERSION = "1";

    static SavedFailure save(ReportedRun reported) {
        RunResult result = reported.result();
        Schedule schedule = result.schedule();
        RunLimits bounds = reported.plan.limits();
        Map<String, String> payload = new LinkedHashMap<>();
        payload.put("scheduler", VERSION);
        payload.put("seed", Long.toString(schedule.seed()));
        payload.put("bounds", join(LongStream.of(bounds.nanos(), bounds.steps())));
        payload.put("steps", Long.toString(result.steps()));
        payload.put(
                "strikes",
                join(schedule.faults().stream()
                        .flatMapToLong(one ->
                                LongStream.of(one.budget(), one.node(), one.pick(), one.afterSteps(), one.atNanos()))));
        if (schedule.deviations() != null) {
            payload.put(
                    "deviations",
                    join(schedule.deviations().entrySet().stream()
                            .flatMapToLong(one -> LongStream.of(one.getKey(), one.getValue()))));
        }
        if (reported.plan.anyMatch()) {
            payload.put("any_match", "true");
        }
        if (schedule.strategy() == Schedule.Strategy.PRIORITIES) {
            payload.put("priorities", "true");
        }
        payload.put("trace_hash", TraceHash.show(result.hash()));
        return SavedFailure.of(
                ENGINE,
                reported.point.net(),
                reported.point.settings(),
                payload,
                reported.story(result, MOST_STEPS_SAVED));
    }

    /** How many steps the run took, in a file of version 2. */
    static long steps(SavedFailure saved, Path file) {
        Reader reader = new Reader(saved, file);
        return reader.number("steps", reader.text("steps"));
    }

    /**
     * The plan that repeats a saved schedule.
     *
     * @throws InputException if the schedule is of another version, or does not fit the net
     */
    static RunPlan plan(SavedFailure saved, Path file, NetSpec loaded, LoadSettings settings) {
        Reader reader = new Reader(saved, file);
        if (!saved.engine().equals(ENGINE)) {
            throw reader.refusal("it was saved by 'klaim " + saved.engine() + "'");
        }
        if (!reader.text("scheduler").equals(VERSION)) {
            throw reader.refusal("it was saved by another version of the simulator; find it again with --runs");
        }
        boolean anyMatch = saved.payload().containsKey("any_match");
        NetSpec net = anyMatch ? loaded.withAnyMatch() : loaded;
        long[] bounds = reader.groups("bounds", 2).stream().findFirst().orElseThrow(() -> reader.damaged("bounds"));
        SavedSchedule replay =
                new SavedSchedule(reader.schedule(net), saved.story() == null ? reader.text("trace_hash") : "");
        RunPlan.Point point = new RunPlan.Point(List.of(), settings, net, ScheduleGenerator.NONE);
        return new RunPlan(
                List.of(),
                List.of(point),
                replay.schedule.seed(),
                1,
                new RunLimits(bounds[0], bounds[1], false),
                anyMatch,
                replay);
    }

    private static String join(LongStream numbers) {
        return numbers.mapToObj(Long::toString).collect(Collectors.joining(" "));
    }

    private record Reader(SavedFailure saved, Path file) {
        Schedule schedule(NetSpec net) {
            List<PlannedFault> strikes = new ArrayList<>();
            for (long[] one : groups("strikes", 5)) {
                boolean fits = one[0] < net.budgets().size()
                        && one[1] < net.nodes().size()
                        && net.budgets()
                                .get((int) one[0])
                                .canStrikeAt(net.localities().get((int) one[1]));
                if (!fits || one[2] > Integer.MAX_VALUE) {
                    throw damaged("strikes");
                }
                strikes.add(new PlannedFault((int) one[0], (int) one[1], (int) one[2], one[3], one[4]));
            }
            Map<Long, Long> deviations = null;
            if (saved.payload().containsKey("deviations")) {
                deviations = new LinkedHashMap<>();
                for (long[] one : groups("deviations", 2)) {
                    deviations.put(one[0], one[1]);
                }
            }
            return new Schedule(
                    number("seed", text("seed")),
                    saved.payload().containsKey("priorities") ? Schedule.Strategy.PRIORITIES : Schedule.Strategy.DELAYS,
                    strikes,
                    deviations);
        }

        /** Numbers that are not negative, so many at a time. */
        List<long[]> groups(String key, int size) {
            long[] all = Arrays.stream(text(key).split(" "))
                    .filter(word -> !word.isEmpty())
                    .mapToLong(word -> number(key, word))
                    .toArray();
            if (all.length % size != 0 || Arrays.stream(all).anyMatch(number -> number < 0)) {
                throw damaged(key);
            }
            return IntStream.range(0, all.length / size)
                    .mapToObj(group -> Arrays.copyOfRange(all, group * size, (group + 1) * size))
                    .toList();
        }

        String text(String key) {
            String text = saved.payload().get(key);
            if (text == null) {
                throw damaged(key);
            }
            return text;
        }

        private long number(String key, String word) {
            try {
                return Long.parseLong(word);
            } catch (NumberFormatException e) {
                throw damaged(key);
            }
        }

        InputException damaged(String key) {
            return refusal("its '" + key + "' is damaged");
        }

        InputException refusal(String reason) {
            return new InputException(SourcePosition.of(file.toString()), "this failure cannot be replayed: " + reason);
        }
    }
}
