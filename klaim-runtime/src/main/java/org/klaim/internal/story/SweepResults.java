package org.klaim.internal.story;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.Property;

/**
 * The results of many runs.
 *
 * @param parameters the names of the swept parameters; none when only the seed varies
 * @param rows one for each run
 */
public record SweepResults(List<String> parameters, List<Row> rows) {
    /**
     * One run.
     *
     * @param values one for each parameter, as the user wrote it
     * @param passed whether no property broke and no process failed
     * @param nanos the virtual time that it took
     * @param verdicts its properties and measures
     */
    public record Row(
            List<String> values,
            long seed,
            boolean passed,
            long messages,
            long remoteActions,
            long nanos,
            List<Verdict> verdicts) {}

    /** The runs that share their parameter values, in the order that those first occur. */
    public List<Point> points() {
        Map<List<String>, List<Row>> groups = new LinkedHashMap<>();
        rows.forEach(row -> groups.computeIfAbsent(row.values(), unused -> new ArrayList<>())
                .add(row));
        return groups.entrySet().stream()
                .map(group -> new Point(group.getKey(), group.getValue()))
                .toList();
    }

    /** All runs, at least one, with the same parameter values. */
    public record Point(List<String> values, List<Row> rows) {
        /** The share of runs that passed, from 0 to 1. */
        public double passRate() {
            return rows.stream().filter(Row::passed).count() / (double) rows.size();
        }

        public Spread messages() {
            return Spread.of(rows.stream().mapToDouble(Row::messages).toArray());
        }

        public Spread remoteActions() {
            return Spread.of(rows.stream().mapToDouble(Row::remoteActions).toArray());
        }

        /** The virtual time in milliseconds. */
        public Spread millis() {
            return Spread.of(rows.stream()
                    .mapToDouble(row -> row.nanos() / (double) Nanos.MILLISECOND)
                    .toArray());
        }

        /**
         * Each property and measure, over the runs that gave it a number or a truth value. True counts as 1 and false
         * as 0, so the mean of a property is how often it held.
         */
        public Map<Property, Spread> spreads() {
            Map<Property, DoubleStream.Builder> samples = new LinkedHashMap<>();
            for (Row row : rows) {
                for (Verdict verdict : row.verdicts()) {
                    Object value =
                            verdict.value() instanceof Boolean holds ? (Object) (holds ? 1 : 0) : verdict.value();
                    if (value instanceof Number number) {
                        samples.computeIfAbsent(verdict.property(), unused -> DoubleStream.builder())
                                .add(number.doubleValue());
                    }
                }
            }
            Map<Property, Spread> spreads = new LinkedHashMap<>();
            samples.forEach((property, values) ->
                    spreads.put(property, Spread.of(values.build().toArray())));
            return spreads;
        }
    }

    /** How a quantity varied over some runs; {@code low} and {@code high} are the 10th and 90th percentiles. */
    public record Spread(double mean, double min, double low, double high, double max, List<Bin> histogram) {
        private static final int MOST_BINS = 30;

        private static Spread of(double[] sample) {
            Arrays.sort(sample);
            double mean = Arrays.stream(sample).sum() / sample.length;
            return new Spread(mean, at(sample, 0), at(sample, 0.1), at(sample, 0.9), at(sample, 1), bins(sample));
        }

        private static double at(double[] sorted, double quantile) {
            return sorted[(int) Math.round(quantile * (sorted.length - 1))];
        }

        /** Whether the bins are equally wide on a log scale. */
        public boolean isLogarithmic() {
            return histogram.getFirst().to() - histogram.getFirst().from()
                    < (histogram.getLast().to() - histogram.getLast().from()) / 2;
        }

        /** Whether half of the runs would share the first of equal bins, though they differ by orders of magnitude. */
        private static boolean needsLogScale(double min, double median, double max) {
            return min > 0 && max >= 100 * min && Double.isFinite(max) && median - min < (max - min) / MOST_BINS;
        }

        private static List<Bin> logBins(double[] sorted) {
            return bins(Arrays.stream(sorted).map(Math::log).toArray(), false).stream()
                    .map(bin -> new Bin(Math.exp(bin.from()), Math.exp(bin.to()), bin.runs()))
                    .toList();
        }

        /** Bins of whole numbers are each as many numbers wide, lest some look fuller than they are. */
        private static List<Bin> bins(double[] sorted) {
            if (needsLogScale(sorted[0], at(sorted, 0.5), at(sorted, 1))) {
                return logBins(sorted);
            }
            return bins(sorted, Arrays.stream(sorted).allMatch(value -> value == Math.rint(value)));
        }

        private static List<Bin> bins(double[] sorted, boolean whole) {
            double range = at(sorted, 1) - sorted[0];
            double width = whole || range == 0 ? Math.ceil((range + 1) / MOST_BINS) : range / MOST_BINS;
            int[] runs = new int[MOST_BINS];
            for (double value : sorted) {
                runs[Math.min(MOST_BINS - 1, (int) ((value - sorted[0]) / width))]++;
            }
            double start = whole || range == 0 ? sorted[0] - 0.5 : sorted[0];
            return IntStream.range(0, MOST_BINS)
                    .filter(i -> runs[i] > 0)
                    .mapToObj(i -> new Bin(start + i * width, start + (i + 1) * width, runs[i]))
                    .toList();
        }
    }

    /** How many runs gave a value in a range. */
    public record Bin(double from, double to, int runs) {}
}
