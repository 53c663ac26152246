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
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.sim.RunLimits;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.explore.ScheduleGenerator;
import org.klaim.internal.sim.schedule.PlannedFault;
import org.klaim.internal.sim.schedule.Schedule;
import org.klaim.internal.sim.trace.TraceHash;
import org.klaim.internal.story.saved.SavedFailure;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * The simulator's part of a saved failure.
 *
 * @param hash the trace hash that following the schedule gave when it was saved
 */
record SavedSchedule(Schedule schedule, String hash) {
    private static final String ENGINE = "sim";

    /** Grows whenever the numbers of a schedule change their meaning. */
    private static final String VERSION = "1";

    static SavedFailure save(ReportedRun reported) {
        RunResult result = reported.result();
        Schedule schedule = result.schedule();
        RunLimits bounds = reported.plan.limits();
        RunPlan.Point point = reported.point;
        Map<String, String> payload = new LinkedHashMap<>();
        payload.put("scheduler", VERSION);
        payload.put("seed", Long.toString(schedule.seed()));
        payload.put("bounds", join(LongStream.of(bounds.nanos(), bounds.steps())));
        payload.put("limits", join(Arrays.stream(point.net().limits().values()).asLongStream()));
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
        List<String> failed = reported.story(result, 0).failures();
        return new SavedFailure(ENGINE, point.net().origin(), point.params(), point.faults(), failed, payload);
    }

    /** The plan that repeats a saved failure. Params, faults and limits that the command line lacks come from it. */
    static RunPlan plan(SavedFailure saved, Path file, NetOptions options) {
        Reader reader = new Reader(saved, file);
        if (!saved.engine().equals(ENGINE)) {
            throw reader.refusal("it was saved by 'klaim " + saved.engine() + "'");
        }
        if (!reader.text("scheduler").equals(VERSION)) {
            throw reader.refusal("it was saved by another version of the simulator; find it again with --runs");
        }
        Map<String, String> params = new LinkedHashMap<>(saved.params());
        params.putAll(options.params());
        List<String> faults = options.faults().isEmpty() ? saved.faults() : options.faults();
        Limits limits = options.limits().equals(Limits.DEFAULT) ? reader.limits() : options.limits();
        NetSpec net;
        try {
            net = NetLoader.load(options.file(), params, faults, limits);
        } catch (IllegalArgumentException misfit) {
            // Another net may not know the saved params at all, and that it is another is the better answer.
            saved.requireNet(options.load(), file);
            throw misfit;
        }
        saved.requireNet(net, file);
        boolean anyMatch = saved.payload().containsKey("any_match");
        net = anyMatch ? net.withAnyMatch() : net;
        long[] bounds = reader.groups("bounds", 2).stream().findFirst().orElseThrow(() -> reader.damaged("bounds"));
        SavedSchedule replay = new SavedSchedule(reader.schedule(net), reader.text("trace_hash"));
        RunPlan.Point point = new RunPlan.Point(List.of(), params, faults, net, ScheduleGenerator.NONE);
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
                        && net.budgets().get((int) one[0]).among().stream().anyMatch(node -> node.node() == one[1]);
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

        Limits limits() {
            Limits limits = Limits.DEFAULT;
            // A file has the limits that there were when it was saved.
            List<long[]> values = groups("limits", 1);
            for (int i = 0; i < Math.min(values.size(), Limits.NAMES.size()); i++) {
                limits = limits.with(Limits.NAMES.get(i), Math.clamp(values.get(i)[0], 0, Integer.MAX_VALUE));
            }
            return limits;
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
