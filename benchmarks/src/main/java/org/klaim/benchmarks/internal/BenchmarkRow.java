package org.klaim.benchmarks.internal;

import java.util.Locale;

/**
 * One line of the table.
 *
 * @param name what selects it on the command line
 * @param scales whether it has a size, which {@code --scale} multiplies
 */
record BenchmarkRow(String name, String target, boolean scales, Measurement measurement) {
    /** Measures Klaim and its baseline, one right after the other. */
    interface Measurement {
        Figures at(double scale) throws Exception;
    }

    /** What was measured, as text for the table, and whether that meets the target. */
    record Figures(String work, String klaim, String baseline, boolean met) {
        /** A row whose target is a bound on Klaim's time over that of the baseline. */
        static Figures ofTimes(String work, double nanos, String baseline, double baselineNanos, double most) {
            double ratio = nanos / baselineNanos;
            return new Figures(
                    work,
                    format("%s, %.2fx", time(nanos), ratio),
                    baseline + ": " + time(baselineNanos),
                    ratio <= most);
        }

        /** A row whose target is a floor for Klaim's rate over that of the baseline. */
        static Figures ofRates(String work, double rate, String baseline, double baselineRate, double least) {
            double ratio = rate / baselineRate;
            return new Figures(
                    work,
                    format("%,.0f/s, %.1fx", rate, ratio),
                    format("%s: %,.0f/s", baseline, baselineRate),
                    ratio >= least);
        }
    }

    static int scaled(int size, double scale) {
        return (int) Math.max(1, Math.round(size * scale));
    }

    static String time(double nanos) {
        if (nanos < 1e3) {
            return format("%.0f ns", nanos);
        }
        if (nanos < 1e6) {
            return format("%.1f µs", nanos / 1e3);
        }
        return nanos < 1e8 ? format("%.1f ms", nanos / 1e6) : format("%.2f s", nanos / 1e9);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for this one method.
    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
