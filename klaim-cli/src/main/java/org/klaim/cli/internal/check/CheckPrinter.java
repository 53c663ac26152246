package org.klaim.cli.internal.check;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.klaim.check.internal.Counterexample;
import org.klaim.check.internal.VerificationResult;
import org.klaim.check.internal.search.SearchEndReason;
import org.klaim.check.internal.trace.NetPath;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextStyle;
import org.klaim.cli.internal.results.EngineResult;
import org.klaim.cli.internal.results.JsonResult;
import org.klaim.cli.internal.results.TextResult;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Story;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Prints the conclusion of a check. */
final class CheckPrinter {
    private static final int MOST_BUSY_LINES = 5;

    private final Terminal terminal;
    private final VerificationResult result;
    private final boolean withOutcomes;
    private final EngineResult findings;

    CheckPrinter(Terminal terminal, VerificationResult result, boolean withOutcomes) {
        this.terminal = terminal;
        this.result = result;
        this.withOutcomes = withOutcomes;
        findings = new EngineResult(result.isComplete(), result.verdicts(), result.errors());
    }

    void json() {
        JsonResult.print(terminal, findings, withOutcomes ? result.outcomes() : null, json -> {
            json.writeNumberField("states", result.states());
            json.writeNumberField("transitions", result.transitions());
        });
        warnOfLivelock();
        if (isUnfinished()) {
            terminal.note(unfinished());
        }
    }

    void text(long nanos) {
        TextResult sections = new TextResult(terminal, withOutcomes);
        List<Map<Loc, List<TupleValue>>> outcomes = result.outcomes();
        for (int i = 0; i < outcomes.size(); i++) {
            sections.spaces(
                    "Outcome " + Phrases.number(i + 1) + " of " + Phrases.number(outcomes.size()), outcomes.get(i));
        }
        for (Counterexample counterexample : result.counterexamples()) {
            terminal.println(terminal.paint(TextStyle.HEADING, "Counterexample for " + counterexample.title()));
            terminal.println(counterexample.story().tell());
        }
        sections.verdicts(findings);
        sections.errors(result.errors());
        result.unmet().forEach(terminal::println);
        warnOfLivelock();

        String answer = result.hasFailed()
                ? terminal.paint(TextStyle.BAD, "Failed")
                : result.hasPassed()
                        ? terminal.paint(TextStyle.GOOD, "Passed")
                        : terminal.paint(TextStyle.DOUBTFUL, "Stopped");
        terminal.println("%s after %s%s and %s, in %s."
                .formatted(
                        answer,
                        Phrases.count(result.states(), "state"),
                        result.usedSymmetry() ? " (up to symmetry)" : "",
                        Phrases.count(result.transitions(), "transition"),
                        Phrases.time(nanos)));
        if (isUnfinished()) {
            terminal.println(unfinished());
        }
    }

    private boolean isUnfinished() {
        return !result.isComplete() || !(result.hasPassed() || result.hasFailed());
    }

    private String unfinished() {
        if (result.isComplete()) {
            return "The answer is open: " + VerificationResult.NEVER_RESTS + ".";
        }
        if (!result.hasFailed()) {
            return "The answer is open: " + StateLimitOption.explain(result.ending());
        }
        boolean decided = result.verdicts().stream().allMatch(verdict -> verdict.value() != null);
        return result.ending() == SearchEndReason.STOPPED && decided
                ? "Every property is decided, so the search ended early; --outcomes makes it go on."
                : "The rest is open: " + StateLimitOption.explain(result.ending());
    }

    private Stream<Property.Kind> kinds() {
        return result.verdicts().stream().map(verdict -> verdict.property().kind());
    }

    private void warnOfLivelock() {
        NetPath livelock = result.livelock();
        // A net with liveness properties and no 'finally' is meant to go on.
        boolean expectsCycles =
                kinds().anyMatch(Property.Kind::isLiveness) && kinds().noneMatch(Property.Kind.FINALLY::equals);
        if (livelock == null || expectsCycles) {
            return;
        }
        terminal.note("warning: the net can reach a state from which it never comes to rest, "
                + "and 'finally' says nothing about such runs.");
        if (!livelock.choices().isEmpty()) {
            Story run = livelock.story();
            terminal.note("It gets there like this:");
            terminal.note(new Story(run.net(), false, run.steps(), List.of(), List.of(), List.of())
                    .tell()
                    .stripTrailing());
        }
        terminal.note("This then goes on for ever:");
        livelock.busyPlaces().stream()
                .limit(MOST_BUSY_LINES)
                .forEach(place -> terminal.note(TextEscapes.printable("  " + place.brief() + "  "
                        + TextEscapes.clipped(place.text().strip(), 100))));
        terminal.note("");
    }
}
