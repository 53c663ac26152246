package org.klaim.cli.internal.sim;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.options.DurationConverter;
import org.klaim.cli.internal.options.OutputFiles;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.sim.RunLimits;
import picocli.CommandLine.Option;

/** The options that only {@code sim} has. */
final class SimOptions {
    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The seed of the first run; the others count on. Default: 1.")
    @Nullable
    Long seed;

    @Option(names = "--runs", paramLabel = "N", description = "How many seeds to try. Default: 1.")
    @Nullable
    Integer runs;

    @Option(
            names = "--for",
            paramLabel = "DURATION",
            converter = DurationConverter.class,
            description = "End each run after this much virtual time, such as 500ms or 1h.")
    @Nullable
    Duration time;

    @Option(
            names = "--max-steps",
            paramLabel = "N",
            description = "End each run after so many steps. Default: 10 million, and more for a net of many nodes.")
    @Nullable
    Long maxSteps;

    @Option(
            names = "--any-match",
            description = "Let each node that is not 'ordered' serve any match, not just the oldest.")
    boolean anyMatch;

    @Option(names = "--trace", description = "Print every step of the first run that fails, or else of the first run.")
    boolean trace;

    @Option(names = "--keep-going", description = "Go on past failures, and list every seed that fails.")
    boolean keepGoing;

    @Option(names = "--save", paramLabel = "FILE", description = "Write the shrunk failure to a file.")
    @Nullable
    Path save;

    @Option(
            names = "--replay",
            paramLabel = "FILE",
            description = "Repeat a saved failure, with its params and faults.")
    @Nullable
    Path replay;

    @Option(
            names = "--sweep",
            paramLabel = "NAME=VALUES",
            description = "Make the runs for each value of a param, such as n=3,5,7 or n=1..9. May be repeated.")
    List<String> sweeps = new ArrayList<>();

    @Option(names = "--csv", paramLabel = "FILE", description = "Write a row for each run.")
    @Nullable
    Path csv;

    @Option(names = "--report", paramLabel = "FILE", description = "Draw the result in one HTML file.")
    @Nullable
    Path report;

    /** Refuses now what would otherwise fail after all the work. */
    void validate(Path source) throws IOException {
        if (runs != null && runs < 1) {
            throw new IllegalArgumentException("--runs must be at least 1, not " + runs);
        }
        if (maxSteps != null && maxSteps < 1) {
            throw new IllegalArgumentException("--max-steps must be at least 1, not " + maxSteps);
        }
        if (replay != null && (seed != null || runs != null || time != null || maxSteps != null || !sweeps.isEmpty())) {
            throw new IllegalArgumentException("--replay repeats one run as it was saved;"
                    + " it cannot go with --seed, --runs, --for, --max-steps or --sweep");
        }
        OutputFiles.requireWritable("--save", save, source);
        OutputFiles.requireWritable("--csv", csv, source);
        OutputFiles.requireWritable("--report", report, source);
    }

    RunLimits limits() {
        return new RunLimits(time == null ? Nanos.NEVER : Nanos.of(time), maxSteps == null ? 0 : maxSteps, false);
    }
}
