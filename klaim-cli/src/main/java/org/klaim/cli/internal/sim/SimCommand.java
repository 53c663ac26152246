package org.klaim.cli.internal.sim;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.klaim.check.internal.Counterexample;
import org.klaim.cli.internal.check.CheckReplay;
import org.klaim.cli.internal.console.ShellQuoting;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.internal.story.saved.SavedFailure;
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
        if (replay == null) {
            return simulate(RunPlan.of(net, options));
        }
        SavedFailure saved = SavedFailure.read(replay);
        if (saved.engine().equals(Counterexample.ENGINE)) {
            return CheckReplay.run(terminal, net, saved, replay, options.report);
        }
        return simulate(SavedSchedule.plan(saved, replay, net));
    }

    private int simulate(RunPlan plan) throws IOException, InterruptedException {
        SimulationBatch batch = new SimulationBatch(terminal, net, options, plan);
        batch.run();
        ReportedRun reported = batch.reported();
        SimPrinter printer = new SimPrinter(terminal, net, options, batch, reported);
        int status = printer.print();
        if (options.save != null && reported.failed()) {
            SavedSchedule.save(reported).write(options.save);
            terminal.note("Saved. To see it again: "
                    + ShellQuoting.line(
                            List.of("klaim", "sim", net.file().toString(), "--replay", options.save.toString())));
        } else if (options.save != null) {
            terminal.note("Nothing failed, so nothing was saved.");
        }
        if (options.report != null) {
            printer.report(status).write(options.report);
        }
        return status;
    }
}
