package org.klaim.cli.internal.calculi;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.Calculi;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.claims.StatedClaim;
import org.klaim.calculi.internal.semantics.ClaimAnswer.Truth;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.InterruptHandler;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.ProgressLine;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextStyle;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.text.TextEscapes;

/** What {@code klaim check} does with a file of the workbench: it decides each claim, and prints the answers. */
public final class ClaimsCheck {
    private static final String INDENT = "       ";

    private final Terminal terminal;
    private final Path path;
    private final CalculusFile file;
    private final int maxStates;
    private final List<DecidedClaim> decided = new ArrayList<>();

    public ClaimsCheck(Terminal terminal, Path path, DecodingOptions decoding, @Nullable Integer maxStates) {
        this.terminal = terminal;
        this.path = path;
        this.maxStates = maxStates == null ? WorkBudget.DEFAULT_STATES : maxStates;
        file = Calculi.load(path, decoding);
    }

    /** Gives the exit status. */
    public int run(boolean json, @Nullable Path report) throws IOException {
        try (InterruptHandler ctrlC = InterruptHandler.interruptsThisThread()) {
            long start = System.nanoTime();
            for (StatedClaim claim : file.claims()) {
                decided.add(decide(claim));
                if (!json) {
                    print(decided.getLast());
                }
            }
            boolean interrupted = Thread.interrupted();
            if (json) {
                printJson();
            } else {
                terminal.println(summary() + ", in " + Phrases.time(System.nanoTime() - start) + ".");
            }
            if (report != null) {
                new ClaimsReport(file, decided).write(report, String.valueOf(path.getFileName()), summary());
                terminal.note("Wrote " + TextEscapes.printable(report.toString()));
            }
            return interrupted ? ExitStatus.INTERRUPTED : status();
        }
    }

    private DecidedClaim decide(StatedClaim claim) {
        WorkBudget budget = new WorkBudget(maxStates);
        Supplier<String> status =
                () -> Phrases.count(budget.states(), "state") + "  " + TextEscapes.printable(claim.name());
        try (ProgressLine progress = ProgressLine.show(terminal, status)) {
            return new DecidedClaim(claim, claim.decide(budget));
        }
    }

    private void print(DecidedClaim result) {
        TextStyle style = switch (result.answer().truth()) {
            case HOLDS -> TextStyle.GOOD;
            case FAILS -> TextStyle.BAD;
            case OPEN -> TextStyle.DOUBTFUL;
        };
        terminal.println(terminal.paint(style, "%-5s".formatted(result.verdict())) + "  "
                + TextEscapes.printable(result.claim().name()));
        if (result.answer().holds()) {
            return;
        }
        String source =
                result.where() + ": " + TextEscapes.clipped(result.claim().text(), 400);
        terminal.println(terminal.paint(TextStyle.QUIET, TermArguments.lines(INDENT, source)));
        terminal.println(INDENT + TextEscapes.printable(result.reason()));
        for (EvidenceStep step : result.evidence()) {
            String indent = INDENT + "  ".repeat(1 + Math.min(step.depth(), 12));
            terminal.println(indent + TextEscapes.printable(step.text()));
            for (EvidenceStep.Shown shown : step.terms()) {
                String role = shown.role().isEmpty() ? "" : "%-6s ".formatted(shown.role() + ":");
                terminal.println(TermArguments.lines(indent + "    " + role, DecidedClaim.text(file, shown.term())));
            }
        }
        terminal.println("");
    }

    private void printJson() {
        JsonStreams.write(terminal.out(), json -> {
            json.writeStartObject();
            json.writeBooleanField("complete", count(Truth.OPEN) == 0);
            json.writeArrayFieldStart("claims");
            for (DecidedClaim result : decided) {
                json.writeStartObject();
                json.writeStringField("name", result.claim().name());
                if (result.answer().isOpen()) {
                    json.writeNullField("holds");
                } else {
                    json.writeBooleanField("holds", result.answer().holds());
                }
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
        });
        terminal.println("");
        decided.stream()
                .filter(result -> result.answer().isOpen())
                .forEach(result -> terminal.note(
                        TextEscapes.printable("\"" + result.claim().name() + "\" is open: "
                                + result.answer().reason())));
    }

    private String summary() {
        List<String> counts = new ArrayList<>();
        addCount(counts, Truth.HOLDS, "holds", "hold");
        addCount(counts, Truth.FAILS, "fails", "fail");
        addCount(counts, Truth.OPEN, "is open", "are open");
        return counts.isEmpty()
                ? "The file has no claims and no errors"
                : "Of " + Phrases.count(decided.size(), "claim") + ", " + String.join(", ", counts);
    }

    private void addCount(List<String> counts, Truth truth, String one, String many) {
        long count = count(truth);
        if (count > 0) {
            counts.add(Phrases.number(count) + " " + (count == 1 ? one : many));
        }
    }

    private int status() {
        return count(Truth.FAILS) > 0 ? ExitStatus.FAILED : count(Truth.OPEN) > 0 ? ExitStatus.LIMIT : ExitStatus.OK;
    }

    private long count(Truth truth) {
        return decided.stream()
                .filter(result -> result.answer().truth() == truth)
                .count();
    }
}
