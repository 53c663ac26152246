package org.klaim.cli.internal.sim;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.ShellQuoting;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextStyle;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.cli.internal.report.Report;
import org.klaim.cli.internal.results.EngineResult;
import org.klaim.cli.internal.results.JsonResult;
import org.klaim.cli.internal.results.TextResult;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.sim.RunEndReason;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.SimulatedNetView;
import org.klaim.internal.sim.trace.TraceHash;
import org.klaim.internal.story.SweepResults;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Tells what a simulation found. The verdicts come last, where they stay on the screen. */
record SimPrinter(Terminal terminal, NetOptions net, SimOptions options, SimulationBatch batch, ReportedRun reported) {
    private static final int MOST_STEPS_TRACED = 500_000;
    private static final int MOST_STEPS_DRAWN = 20_000;
    private static final int MOST_STEPS_TOLD = 2_000;
    private static final int MOST_BLOCKED = 10_000;
    private static final int MOST_SEEDS = 10;

    /** Prints the result, and gives the exit status. */
    int print() {
        EngineResult findings = batch.findings();
        TextResult text = new TextResult(terminal, net.outcomes());
        if (options.trace) {
            say(reported.story(reported.original(), MOST_STEPS_TRACED).tell(Integer.MAX_VALUE));
        }
        if (net.json()) {
            JsonResult.print(terminal, findings, net.outcomes() ? batch.outcomes.distinct() : null, this::writeOwnKeys);
        } else {
            printBody(text);
            text.verdicts(findings);
            terminal.println(summary(findings));
        }
        text.errors(findings.errors());
        limits().forEach(this::say);
        SavedSchedule replayed = batch.plan.replayed();
        if (replayed == null && reported.failed()) {
            say("To repeat " + (batch.failedRuns > 1 ? "the first" : "it") + ": " + command(true));
        } else if (replayed != null
                && !replayed.hash().isEmpty()
                && !replayed.hash().equals(TraceHash.show(reported.result().hash()))) {
            terminal.note("This run differs from the one that was saved, as it may with another version of Klaim.");
        }
        boolean cutShort = batch.endings.containsKey(RunEndReason.STEP_LIMIT);
        return findings.status() == ExitStatus.OK && cutShort ? ExitStatus.LIMIT : findings.status();
    }

    Report report(int status) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("runs", Phrases.number(batch.runs));
        facts.put("failed", Phrases.number(batch.failedRuns));
        facts.put("actions", Phrases.number(batch.actions));
        facts.put("seed shown", Long.toString(reported.result().schedule().seed()));
        return new Report(
                String.valueOf(net.file().getFileName()),
                command(false),
                Report.Status.of(status),
                facts,
                batch.findings().verdicts(),
                reported.story(reported.result(), MOST_STEPS_DRAWN),
                batch.sweep());
    }

    private void printBody(TextResult text) {
        RunResult only = batch.only;
        SweepResults sweep = batch.sweep();
        if (only != null && !reported.failed()) {
            printLastState(text, only);
        } else if (net.outcomes()) {
            int number = 0;
            for (Map<Loc, List<TupleValue>> outcome : batch.outcomes.distinct()) {
                text.spaces("Outcome " + ++number, outcome);
            }
        }
        if (sweep != null && batch.plan.isSweep()) {
            SweepTable.print(terminal, sweep);
        } else if (reported.failed() && !(options.trace && batch.plan.replayed() != null)) {
            RunResult result = reported.result();
            String heading = batch.plan.replayed() != null
                    ? "The saved run"
                    : "Seed " + result.schedule().seed() + " fails. The plainest run found to fail like it";
            terminal.println(terminal.paint(
                    TextStyle.HEADING,
                    heading + " has " + Phrases.count(result.faults().size(), "fault") + ":"));
            terminal.println(reported.story(result, MOST_STEPS_TOLD).tell());
        }
    }

    private void printLastState(TextResult text, RunResult result) {
        SimulatedNetView end = result.end();
        Set<Loc> down =
                end.net().localities().stream().filter(node -> !end.alive(node)).collect(Collectors.toSet());
        text.faults(result.faults());
        text.spaces("Spaces", end.spaces(), down);
        List<BlockedProcess> blocked = new ArrayList<>();
        long total = end.blocked(MOST_BLOCKED, blocked);
        text.blocked(blocked, total);
    }

    private String summary(EngineResult findings) {
        RunResult only = batch.only;
        RunPlan plan = batch.plan;
        String actions = Phrases.count(batch.actions, "action");
        String line;
        if (only == null) {
            long last = plan.firstSeed() + Math.min(batch.runs, plan.seeds()) - 1;
            String seeds = last == plan.firstSeed() ? "seed " + last : "seeds " + plan.firstSeed() + " to " + last;
            line = Phrases.count(batch.runs, "run") + " and " + actions + ", with " + seeds + ".";
        } else {
            line = (findings.complete() ? "Came to rest" : "Stopped") + " after " + Phrases.time(only.nanos())
                    + " of virtual time and " + actions + ", with seed " + plan.firstSeed() + ".";
        }
        if (batch.failedRuns == 0) {
            return line;
        }
        String seeds = batch.failedSeeds.stream()
                        .limit(MOST_SEEDS)
                        .map(String::valueOf)
                        .collect(Collectors.joining(", "))
                + (batch.failedSeeds.size() > MOST_SEEDS ? ", ..." : "");
        String which = only != null
                ? ""
                : " in " + Phrases.count(batch.failedRuns, "run")
                        + (plan.isSweep() ? "" : " (seed" + (batch.failedRuns > 1 ? "s " : " ") + seeds + ")");
        return line + " " + terminal.paint(TextStyle.BAD, "FAILED" + which + ": " + findings.failures() + ".");
    }

    /** A line for each reason why runs ended before the net was at rest. */
    private List<String> limits() {
        List<String> lines = new ArrayList<>();
        batch.endings.forEach((ending, runs) -> {
            String start = batch.only != null
                    ? "The net did not come to rest"
                    : "In " + Phrases.count(runs, "run") + " the net did not come to rest";
            switch (ending) {
                case TIME_LIMIT ->
                    lines.add(start + " within --for "
                            + Nanos.show(batch.plan.limits().nanos()) + ".");
                case STEP_LIMIT ->
                    lines.add(start + " within the step limit of "
                            + Phrases.number(batch.plan.limits().steps(reported.point.net()))
                            + "." + stillMoving() + " Give it a time with --for, or more steps with --max-steps.");
                case STALLED -> lines.add(start + " and never will: " + RunEndReason.WHY_STALLED + ".");
                case RESTED, FAILED -> {}
            }
        });
        return lines;
    }

    private String stillMoving() {
        RunResult result = reported.result();
        return result.end()
                .moving()
                .filter(place -> result.ending() == RunEndReason.STEP_LIMIT)
                .map(place -> " A process is still busy at " + TextEscapes.printable(place.toString()) + ".")
                .orElse("");
    }

    /** The command that repeats the run that is shown, or all the work. */
    private String command(boolean oneRun) {
        List<String> words = new ArrayList<>(List.of("klaim", "sim", net.file().toString()));
        words.addAll(net.arguments());
        RunPlan plan = batch.plan;
        if (options.replay != null) {
            words.addAll(List.of("--replay", options.replay.toString()));
        } else if (oneRun) {
            for (int i = 0; i < plan.parameters().size(); i++) {
                words.addAll(List.of(
                        "--param",
                        plan.parameters().get(i) + "=" + reported.point.values().get(i)));
            }
            words.addAll(
                    List.of("--seed", Long.toString(reported.result().schedule().seed())));
        } else {
            options.sweeps.forEach(sweep -> words.addAll(List.of("--sweep", sweep)));
            words.addAll(List.of("--seed", Long.toString(plan.firstSeed()), "--runs", Integer.toString(plan.seeds())));
            words.addAll(options.keepGoing || net.outcomes() ? List.of("--keep-going") : List.of());
        }
        if (options.time != null) {
            String millis = BigDecimal.valueOf(plan.limits().nanos(), 6)
                    .stripTrailingZeros()
                    .toPlainString();
            words.addAll(List.of("--for", millis + "ms"));
        }
        if (options.anyMatch) {
            words.add("--any-match");
        }
        if (options.maxSteps != null) {
            words.addAll(List.of("--max-steps", options.maxSteps.toString()));
        }
        return ShellQuoting.line(words);
    }

    private void writeOwnKeys(JsonGenerator json) throws IOException {
        json.writeNumberField("runs", batch.runs);
        json.writeArrayFieldStart("failed_seeds");
        for (long seed : batch.failedSeeds) {
            json.writeNumber(seed);
        }
        json.writeEndArray();
        json.writeStringField("trace_hash", batch.traceHash(reported));
        RunResult shown = reported.failed() ? reported.result() : batch.only;
        if (shown != null) {
            JsonResult.faults(json, shown.faults());
        }
        SweepResults sweep = batch.sweep();
        if (sweep != null && batch.plan.isSweep()) {
            SweepTable.write(json, sweep);
        }
    }

    private void say(String text) {
        if (net.json()) {
            terminal.note(text);
        } else {
            terminal.println(text);
        }
    }
}
