package org.klaim.cli.internal.sim;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.ProgressLine;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.cli.internal.results.EngineResult;
import org.klaim.internal.model.Failure;
import org.klaim.internal.property.CombinedVerdicts;
import org.klaim.internal.sim.RunEndReason;
import org.klaim.internal.sim.RunLimits;
import org.klaim.internal.sim.RunRequest;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.trace.TraceHash;
import org.klaim.internal.story.SweepResults;

/** Makes the runs of a plan, and sums them up. */
final class SimulationBatch {
    private static final int MOST_ERRORS = 100;
    private static final int BAR_WIDTH = 24;

    final RunPlan plan;
    final Set<Long> failedSeeds = new LinkedHashSet<>();
    final DistinctOutcomes outcomes = new DistinctOutcomes();
    final Map<RunEndReason, Long> endings = new EnumMap<>(RunEndReason.class);
    long runs;
    long failedRuns;
    long actions;

    /** The run, if the plan has only one. */
    @Nullable
    RunResult only;

    private final Terminal terminal;
    private final NetOptions net;
    private final SimOptions options;
    private final boolean goesOn;
    private final CombinedVerdicts statistics = new CombinedVerdicts();
    private final TraceHash hash = new TraceHash();
    private final Set<Failure> errors = new LinkedHashSet<>();
    private final List<SweepResults.Row> rows = new ArrayList<>();
    private long firstFailure = -1;
    private volatile String progress = "";

    /** What is kept of a run, which is little: its net's last state may be large. */
    private record Summary(
            long run,
            SweepResults.Row row,
            RunEndReason ending,
            List<Failure> errors,
            long actions,
            long hash,
            DistinctOutcomes.@Nullable Outcome outcome) {}

    SimulationBatch(Terminal terminal, NetOptions net, SimOptions options, RunPlan plan) {
        this.terminal = terminal;
        this.net = net;
        this.options = options;
        this.plan = plan;
        goesOn = options.keepGoing || net.outcomes() || plan.isSweep();
    }

    void run() throws IOException, InterruptedException {
        try (CsvWriter csv = options.csv == null ? null : new CsvWriter(options.csv, plan);
                ProgressLine shown = ProgressLine.show(terminal, () -> progress)) {
            OrderedParallelMap.run(plan.runs(), this::make, this::isLast, summary -> {
                add(summary);
                if (csv != null) {
                    csv.add(summary.row(), summary.ending() == RunEndReason.RESTED);
                }
            });
        }
    }

    EngineResult findings() {
        boolean complete = endings.keySet().equals(Set.of(RunEndReason.RESTED));
        return new EngineResult(complete, only == null ? statistics.verdicts() : only.verdicts(), List.copyOf(errors));
    }

    /** Null unless the runs were worth keeping. */
    @Nullable
    SweepResults sweep() {
        return plan.isSweep() || rows.size() > 1 ? new SweepResults(plan.parameters(), rows) : null;
    }

    /** The run to show: the first that failed, or else the first. */
    ReportedRun reported() {
        try (ProgressLine shown = ProgressLine.show(terminal, () -> "shrinking the failure")) {
            return new ReportedRun(plan, Math.max(0, firstFailure), firstFailure >= 0, goesOn ? null : only);
        }
    }

    /** When the runs end at a failure, that of the story told, so that every way of repeating it gives the same. */
    String traceHash(ReportedRun reported) {
        if (reported.failed() && !goesOn) {
            return TraceHash.show(reported.result().hash());
        }
        return TraceHash.show(only == null ? hash.value() : only.hash());
    }

    private Summary make(long run) {
        RunPlan.Point point = plan.point(run);
        RunRequest request = RunRequest.of(plan.schedule(run));
        RunLimits limits = new RunLimits(plan.limits().nanos(), plan.limits().steps(), goesOn);
        RunResult result;
        if (plan.runs() == 1) {
            ProcessOutputPrinter prints = new ProcessOutputPrinter(terminal, net.json());
            result = (options.trace ? request : request.observedBy(prints)).run(point.net(), limits);
            prints.finish();
            only = result;
        } else {
            result = request.run(point.net(), limits);
        }
        SweepResults.Row row = new SweepResults.Row(
                point.values(),
                result.schedule().seed(),
                result.passed(),
                result.messages(),
                result.remoteActions(),
                result.nanos(),
                result.verdicts());
        boolean hasOutcome = net.outcomes() && result.ending() == RunEndReason.RESTED;
        DistinctOutcomes.Outcome outcome =
                hasOutcome ? DistinctOutcomes.Outcome.of(result.end().outcome()) : null;
        return new Summary(run, row, result.ending(), result.errors(), result.actions(), result.hash(), outcome);
    }

    /** A net that never rests would take the whole default limit again for every seed. */
    private boolean isLast(Summary summary) {
        boolean endless = summary.ending() == RunEndReason.STEP_LIMIT && options.maxSteps == null;
        return (!summary.row().passed() && !goesOn) || (endless && !options.keepGoing && !plan.isSweep());
    }

    private void add(Summary summary) {
        SweepResults.Row row = summary.row();
        runs++;
        actions += summary.actions();
        endings.merge(summary.ending(), 1L, Long::sum);
        statistics.add(row.verdicts());
        hash.add(summary.hash());
        if (!row.passed()) {
            failedRuns++;
            failedSeeds.add(row.seed());
            firstFailure = firstFailure < 0 ? summary.run() : firstFailure;
            summary.errors().stream()
                    .takeWhile(error -> errors.size() < MOST_ERRORS)
                    .forEach(errors::add);
        }
        if (summary.outcome() != null) {
            outcomes.add(summary.outcome());
        }
        if (plan.isSweep() || options.report != null) {
            rows.add(row);
        }
        int filled = (int) (BAR_WIDTH * runs / plan.runs());
        progress = "[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "] " + runs + " of " + plan.runs()
                + " runs, " + failedRuns + " failed";
    }
}
