package org.klaim.cli.internal.sim;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.internal.lang.ParamException;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.sim.RunLimits;
import org.klaim.internal.sim.explore.ScheduleGenerator;
import org.klaim.internal.sim.schedule.Schedule;
import org.klaim.internal.story.saved.LoadSettings;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * The runs to make: each seed at each point.
 *
 * @param parameters the names of those that are swept
 * @param replayed the one schedule to follow, in place of those of the seeds
 */
record RunPlan(
        List<String> parameters,
        List<Point> points,
        long firstSeed,
        int seeds,
        RunLimits limits,
        boolean anyMatch,
        @Nullable SavedSchedule replayed) {
    private static final int MOST_POINTS = 10_000;
    private static final Pattern RANGE = Pattern.compile("(-?\\d{1,18})\\.\\.(-?\\d{1,18})");

    /**
     * The net for one combination of the swept values.
     *
     * @param settings with all params, swept or not
     */
    record Point(List<String> values, LoadSettings settings, NetSpec net, ScheduleGenerator generator) {}

    static RunPlan of(NetOptions net, SimOptions options) {
        Map<String, List<String>> axes = axes(options.sweeps);
        List<String> names = List.copyOf(axes.keySet());
        RunLimits limits = options.limits();
        List<Point> points = new ArrayList<>();
        for (List<String> values : combinations(axes.values())) {
            Map<String, String> params = net.params();
            for (int i = 0; i < names.size(); i++) {
                params.put(names.get(i), values.get(i));
            }
            NetSpec loaded = load(net, params, names);
            NetSpec spec = options.anyMatch ? loaded.withAnyMatch() : loaded;
            points.add(new Point(values, net.settings(params), spec, ScheduleGenerator.of(spec, limits)));
        }
        long firstSeed = options.seed == null ? 1 : options.seed;
        return new RunPlan(
                names, points, firstSeed, options.runs == null ? 1 : options.runs, limits, options.anyMatch, null);
    }

    private static NetSpec load(NetOptions net, Map<String, String> params, List<String> swept) {
        try {
            return net.load(net.file(), params);
        } catch (ParamException e) {
            throw swept.contains(e.param()) ? new InputException(SourcePosition.of("--sweep"), e.problem()) : e;
        }
    }

    long runs() {
        return (long) points.size() * seeds;
    }

    boolean isSweep() {
        return !parameters.isEmpty();
    }

    Point point(long run) {
        return points.get((int) (run / seeds));
    }

    Schedule schedule(long run) {
        return replayed != null ? replayed.schedule() : point(run).generator().schedule(firstSeed + run % seeds);
    }

    private static Map<String, List<String>> axes(List<String> sweeps) {
        Map<String, List<String>> axes = new LinkedHashMap<>();
        for (String sweep : sweeps) {
            int equals = sweep.indexOf('=');
            if (equals < 1 || sweep.substring(equals + 1).isBlank()) {
                throw new IllegalArgumentException("--sweep takes NAME=VALUES, such as n=3,5,7, not '" + sweep + "'");
            }
            String name = sweep.substring(0, equals).strip();
            List<String> values = split(sweep.substring(equals + 1)).stream()
                    .flatMap(RunPlan::expand)
                    .distinct()
                    .toList();
            if (axes.put(name, values) != null) {
                throw new IllegalArgumentException("'" + name + "' is swept twice; list all its values at once");
            }
        }
        return axes;
    }

    /** At the commas that are not inside a list. */
    private static List<String> split(String text) {
        List<String> values = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            depth += c == '[' ? 1 : c == ']' ? -1 : 0;
            if (c == ',' && depth <= 0) {
                values.add(text.substring(start, i).strip());
                start = i + 1;
            }
        }
        values.add(text.substring(start).strip());
        return values;
    }

    private static Stream<String> expand(String value) {
        Matcher range = RANGE.matcher(value);
        if (!range.matches()) {
            return Stream.of(value);
        }
        long first = Long.parseLong(range.group(1));
        long last = Long.parseLong(range.group(2));
        if (last < first) {
            throw new IllegalArgumentException("the range " + value + " of --sweep is empty");
        }
        return LongStream.rangeClosed(first, last).limit(MOST_POINTS + 1).mapToObj(Long::toString);
    }

    private static List<List<String>> combinations(Collection<List<String>> axes) {
        List<List<String>> all = List.of(List.of());
        for (List<String> axis : axes) {
            if ((long) all.size() * axis.size() > MOST_POINTS) {
                throw new IllegalArgumentException("a sweep has at most " + MOST_POINTS + " combinations of values");
            }
            all = all.stream()
                    .flatMap(start -> axis.stream()
                            .map(value -> Stream.concat(start.stream(), Stream.of(value))
                                    .toList()))
                    .toList();
        }
        return all;
    }
}
