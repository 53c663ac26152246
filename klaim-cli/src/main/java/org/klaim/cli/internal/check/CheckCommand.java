package org.klaim.cli.internal.check;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.Calculi;
import org.klaim.check.internal.Counterexample;
import org.klaim.check.internal.Verification;
import org.klaim.check.internal.VerificationResult;
import org.klaim.check.internal.net.SearchReductions;
import org.klaim.check.internal.trace.NetPath;
import org.klaim.cli.internal.calculi.ClaimsCheck;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.InterruptHandler;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.ProgressLine;
import org.klaim.cli.internal.console.ShellQuoting;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.cli.internal.options.OutputFiles;
import org.klaim.cli.internal.report.Report;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.saved.SavedFailure;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code klaim check}. */
@Command(
        description = "Judge a net's properties under every schedule and every fault, or decide a file of claims.",
        footer = {
            "%nExamples:",
            "  klaim check kset.klaim",
            "  klaim check kset.klaim --param n=4 --fault 'may cut 1'",
            "  klaim check kset.klaim --save bug.json --report bug.html",
            "  klaim check laws.kcalc --report laws.html",
            "%nExit status: 0 all holds; 1 something fails; 2 bad input; 3 the answer is open."
        })
public final class CheckCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private NetOptions options = new NetOptions();

    @Mixin
    private StateLimitOption limit = new StateLimitOption();

    @Option(names = "--no-reduce", description = "Try every order of steps, even those that cannot matter.")
    private boolean noReduce;

    @Option(names = "--no-symmetry", description = "Treat symmetric nodes like any others.")
    private boolean noSymmetry;

    @Option(names = "--save", paramLabel = "FILE", description = "Save the first counterexample, for 'sim --replay'.")
    private @Nullable Path save;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a page that draws the first counterexample.")
    private @Nullable Path report;

    @Spec
    private @Nullable CommandSpec spec;

    public CheckCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        OutputFiles.requireWritable("--save", save, options.file());
        OutputFiles.requireWritable("--report", report, options.file());
        if (Calculi.knows(options.file())) {
            return checkClaims();
        }
        NetSpec net = options.load();
        SearchReductions reductions = new SearchReductions(!noReduce, !noSymmetry, false);
        Verification verification = new Verification(net, limit.maxStates(), reductions, options.outcomes());
        try (InterruptHandler ctrlC = InterruptHandler.interruptsThisThread()) {
            long start = System.nanoTime();
            VerificationResult result;
            try (ProgressLine progress = ProgressLine.show(terminal, verification::progress)) {
                result = verification.run();
            }
            long nanos = System.nanoTime() - start;
            boolean interrupted = Thread.interrupted();
            CheckPrinter printer = new CheckPrinter(terminal, result, options.outcomes());
            if (options.json()) {
                printer.json();
            } else {
                printer.text(nanos);
            }
            writeFiles(net, result, nanos);
            return interrupted ? ExitStatus.INTERRUPTED : status(result);
        }
    }

    private int checkClaims() throws IOException {
        Set<String> known = Set.of("--max-states", "--json", "--report", "--encoding");
        for (OptionSpec option :
                Objects.requireNonNull(spec).commandLine().getParseResult().matchedOptions()) {
            if (!known.contains(option.longestName())) {
                throw new IllegalArgumentException(
                        option.longestName() + " is for .klaim nets, not for a file of claims");
            }
        }
        return new ClaimsCheck(terminal, options.file(), options.decoding(), limit.given()).run(options.json(), report);
    }

    private static int status(VerificationResult result) {
        return result.hasFailed() ? ExitStatus.FAILED : result.hasPassed() ? ExitStatus.OK : ExitStatus.LIMIT;
    }

    private void writeFiles(NetSpec net, VerificationResult result, long nanos) throws IOException {
        Counterexample first = result.counterexamples().stream().findFirst().orElse(null);
        if (save != null && first == null) {
            terminal.note("There is no counterexample to save.");
        } else if (save != null && first != null) {
            SavedFailure.of(
                            Counterexample.ENGINE,
                            net,
                            options.settings(options.params()),
                            first.payload(),
                            first.story())
                    .write(save);
            terminal.note("Saved. To see it again: " + command("sim", List.of("--replay", save.toString())));
        }
        if (report != null) {
            NetPath livelock = result.livelock();
            Story story = first != null ? first.story() : livelock != null ? livelock.story() : null;
            page(result, story, nanos).write(report);
            terminal.note("Wrote " + TextEscapes.printable(report.toString()));
        }
    }

    private Report page(VerificationResult result, @Nullable Story story, long nanos) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("states", Phrases.number(result.states()));
        facts.put("transitions", Phrases.number(result.transitions()));
        facts.put("time", Phrases.time(nanos));
        Report.Status status = Report.Status.of(status(result));
        String title = String.valueOf(options.file().getFileName());
        List<String> flags = new ArrayList<>();
        if (noReduce) {
            flags.add("--no-reduce");
        }
        if (noSymmetry) {
            flags.add("--no-symmetry");
        }
        String command = command("check", flags);
        return new Report(title, command, status, facts, result.verdicts(), story, null);
    }

    private String command(String name, List<String> more) {
        return ShellQuoting.line(Stream.of(List.of("klaim", name, options.file().toString()), options.arguments(), more)
                .flatMap(List::stream)
                .toList());
    }
}
