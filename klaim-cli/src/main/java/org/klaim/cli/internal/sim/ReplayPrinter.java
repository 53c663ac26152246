package org.klaim.cli.internal.sim;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.Counterexample;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.ShellQuoting;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextStyle;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.cli.internal.report.Report;
import org.klaim.cli.internal.results.EngineResult;
import org.klaim.cli.internal.results.JsonResult;
import org.klaim.cli.internal.results.TextResult;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDivergence;
import org.klaim.internal.story.saved.SavedFailure;

/** Tells and draws a saved failure that the simulator does not simply repeat. */
record ReplayPrinter(Terminal terminal, NetOptions net, SimOptions options, SavedFailure saved, Path file) {
    /** Prints a run that takes all the saved steps. */
    void followed(Story story) throws IOException {
        boolean isDecided = story.verdicts().stream().allMatch(verdict -> verdict.value() != null);
        EngineResult findings =
                new EngineResult(isDecided && story.errors().isEmpty(), story.verdicts(), story.errors());
        TextResult text = new TextResult(terminal, false);
        if (net.json()) {
            JsonResult.print(terminal, findings, null, json -> json.writeNumberField("runs", 1));
        } else {
            tell(
                    story,
                    saved.engine().equals(Counterexample.ENGINE)
                            ? "The run that the checker saved:"
                            : "The saved run:");
            text.verdicts(findings);
        }
        text.errors(story.errors());
        if (story.failures().isEmpty()) {
            say("The net takes the saved steps, and they no longer lead to a failure.");
        }
        draw(story, Report.Status.of(findings.status()), Map.of());
    }

    /** Prints the saved story as it was, and where the net leaves it, if that is known. */
    void departed(Story story, @Nullable StoryDivergence departure) throws IOException {
        tell(story, "The run as it was saved:");
        if (departure == null) {
            draw(story, Report.Status.FAILED, Map.of("the net now", "cannot be run"));
            return;
        }
        say(departure.tell(story).stripTrailing());
        draw(story, Report.Status.FAILED, Map.of("the net now departs at step", Phrases.number(departure.step() + 1L)));
        if (net.json()) {
            JsonResult.print(terminal, new EngineResult(false, List.of(), List.of()), null, json -> {
                json.writeNumberField("runs", 1);
                json.writeNumberField("departs_at_step", departure.step() + 1);
            });
        }
    }

    private void tell(Story story, String heading) {
        say(net.json() ? heading : terminal.paint(TextStyle.HEADING, heading));
        say((options.trace || !story.timed()) ? story.tell(Integer.MAX_VALUE) : story.tell());
    }

    private void draw(Story story, Report.Status status, Map<String, String> facts) throws IOException {
        if (options.report != null) {
            String command =
                    ShellQuoting.line(List.of("klaim", "sim", net.file().toString(), "--replay", file.toString()));
            new Report(String.valueOf(net.file().getFileName()), command, status, facts, story.verdicts(), story, null)
                    .write(options.report);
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
