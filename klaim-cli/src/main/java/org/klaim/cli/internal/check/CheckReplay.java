package org.klaim.cli.internal.check;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.Counterexample;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.ShellQuoting;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextStyle;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.cli.internal.report.Report;
import org.klaim.cli.internal.results.EngineResult;
import org.klaim.cli.internal.results.JsonResult;
import org.klaim.cli.internal.results.TextResult;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.saved.SavedFailure;

/** {@code klaim sim --replay} of a file that {@code klaim check --save} wrote. */
public final class CheckReplay {
    private CheckReplay() {}

    /** Tells the run again, and gives the exit status. What the command line lacks comes from the saved file. */
    public static int run(Terminal terminal, NetOptions options, SavedFailure saved, Path file, @Nullable Path report)
            throws IOException {
        Story story = Counterexample.replay(load(options, saved, file), saved, file);
        boolean atRest = story.verdicts().stream().allMatch(verdict -> verdict.value() != null);
        EngineResult findings = new EngineResult(atRest && story.errors().isEmpty(), story.verdicts(), story.errors());
        TextResult text = new TextResult(terminal, false);
        if (options.json()) {
            JsonResult.print(terminal, findings, null, json -> json.writeNumberField("runs", 1));
        } else {
            terminal.println(terminal.paint(TextStyle.HEADING, "The run that the checker saved:"));
            terminal.println(story.tell(Integer.MAX_VALUE));
            text.verdicts(findings);
        }
        text.errors(story.errors());
        boolean failed = !story.failures().isEmpty();
        if (report != null) {
            String title = String.valueOf(options.file().getFileName());
            String command =
                    ShellQuoting.line(List.of("klaim", "sim", options.file().toString(), "--replay", file.toString()));
            Report.Status status = failed ? Report.Status.FAILED : Report.Status.PASSED;
            new Report(title, command, status, Map.of(), story.verdicts(), story, null).write(report);
        }
        return failed ? ExitStatus.FAILED : ExitStatus.OK;
    }

    private static NetSpec load(NetOptions options, SavedFailure saved, Path file) {
        Map<String, String> params = new LinkedHashMap<>(saved.params());
        params.keySet().retainAll(NetLoader.params(options.file(), options.limits()));
        params.putAll(options.params());
        List<String> faults = options.faults().isEmpty() ? saved.faults() : options.faults();
        return NetLoader.load(options.file(), params, faults, Counterexample.limits(saved, file));
    }
}
