package org.klaim.benchmarks.internal;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH benchmark in a JVM of its own. */
final class JmhRunner {
    private JmhRunner() {}

    /** The median time of an operation over five seconds, after four of warming up. */
    static double nanos(Class<?> type, String method, Map<String, Integer> params, String... jvmOptions)
            throws RunnerException {
        String heap = params.getOrDefault("size", 0) > 1_000_000 ? "8g" : "2g";
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(type.getName() + "." + method + "$")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(1)
                .warmupIterations(4)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.seconds(1))
                .jvmArgs(TrialLauncher.options(heap).toArray(String[]::new))
                // Otherwise the first seconds measure how fast the system hands out pages.
                .jvmArgsAppend("-Xms" + heap, "-XX:+AlwaysPreTouch")
                .jvmArgsPrepend(jvmOptions)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        params.forEach((name, value) -> options.param(name, value.toString()));
        return new Runner(options.build())
                .runSingle()
                .getPrimaryResult()
                .getStatistics()
                .getPercentile(50);
    }
}
