package org.klaim.cli.internal.sim;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.klaim.check.internal.Counterexample;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.ShellQuoting;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDivergence;
import org.klaim.internal.story.saved.LoadSettings;
import org.klaim.internal.story.saved.SavedFailure;
import org.klaim.internal.text.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Makes the runs, shrinks the first failure, and hands both to the printer and to the files that were asked for. */
@Command(
        description = "Simulate a net in virtual time under seeded faults, and shrink the first failure.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  klaim sim samples/kset.klaim --param n=5 --param failures=2 --runs 2000 --save hang.json",
            "  klaim sim samples/kset.klaim --replay hang.json --report hang.html",
            "  klaim sim samples/kset.klaim --sweep n=3,5,7 --sweep failures=0..2 --runs 1000 --csv kset.csv"
        })
public final class SimCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private NetOptions net = new NetOptions();

    @Mixin
    private SimOptions options = new SimOptions();

    public SimCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        options.validate(net.file());
        Path replay = options.replay;
        return replay == null ? simulate(RunPlan.of(net, options)) : replay(replay);
    }

    private int replay(Path file) throws IOException, InterruptedException {
        SavedFailure saved = SavedFailure.read(file);
        ReplayPrinter printer = new ReplayPrinter(terminal, net, options, saved, file);
        Story story = saved.story();
        FailureReplay replay;
        FailureReplay.Outcome outcome;
        try {
            LoadSettings settings = net.over(saved.settings(), net.file());
            replay = new FailureReplay(saved, file, net.load(net.file(), settings), settings);
            outcome = replay.replay();
        } catch (InputException problem) {
            if (story != null) {
                printer.departed(story, null);
            }
            throw problem;
        }
        String differences = saved.differences(replay.net());
        if (outcome instanceof FailureReplay.Outcome.Followed(Story run, StoryDivergence departure)
                && (departure != null || run.failures().isEmpty() || replay.isOverridden())) {
            if (departure != null) {
                printer.departed(requireNonNull(story), departure);
            } else {
                printer.followed(run);
            }
            terminal.note(
                    differences.isEmpty()
                            ? "The net is as it was, so this version of Klaim runs it differently."
                            : requireNonNull(replay.otherNet().getMessage()));
            return ExitStatus.BAD_INPUT;
        }
        if (!differences.isEmpty()) {
            terminal.note("The net differs from the saved one (" + differences + "), but still takes the saved steps.");
        }
        if (outcome instanceof FailureReplay.Outcome.Simulated(RunPlan plan)) {
            return simulate(plan);
        }
        Story run = ((FailureReplay.Outcome.Followed) outcome).story();
        printer.followed(run);
        if (options.save != null) {
            save(SavedFailure.of(Counterexample.ENGINE, replay.net(), replay.settings(), Map.of(), run), options.save);
        }
        return ExitStatus.FAILED;
    }

    private int simulate(RunPlan plan) throws IOException, InterruptedException {
        SimulationBatch batch = new SimulationBatch(terminal, net, options, plan);
        batch.run();
        ReportedRun reported = batch.reported();
        SimPrinter printer = new SimPrinter(terminal, net, options, batch, reported);
        int status = printer.print();
        if (options.save != null && reported.failed()) {
            save(SavedSchedule.save(reported), options.save);
        } else if (options.save != null) {
            terminal.note("Nothing failed, so nothing was saved.");
        }
        if (options.report != null) {
            printer.report(status).write(options.report);
        }
        return status;
    }

    private void save(SavedFailure failure, Path file) throws IOException {
        failure.write(file);
        terminal.note("Saved. To see it again: "
                + ShellQuoting.line(List.of("klaim", "sim", net.file().toString(), "--replay", file.toString())));
    }
}
