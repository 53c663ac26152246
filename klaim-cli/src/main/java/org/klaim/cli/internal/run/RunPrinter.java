package org.klaim.cli.internal.run;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextStyle;
import org.klaim.cli.internal.options.NetOptions;
import org.klaim.cli.internal.results.EngineResult;
import org.klaim.cli.internal.results.JsonResult;
import org.klaim.cli.internal.results.TextResult;
import org.klaim.internal.json.JsonValueWriter;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;
import org.klaim.net.internal.live.outcome.RunReport;
import org.klaim.net.internal.live.outcome.RunReport.Ending;

/** Prints the end of a live run, wherever it ran. The verdicts come last, where they stay on the screen. */
record RunPrinter(Terminal terminal, NetOptions options, RunReport report, long seed) {
    /** Prints the report, and gives the exit status. */
    int print() {
        EngineResult findings =
                new EngineResult(report.ending() == Ending.QUIESCENT, report.verdicts(), report.failures());
        TextResult text = new TextResult(terminal, options.outcomes());
        if (options.json()) {
            List<Map<Loc, List<TupleValue>>> outcomes = findings.complete() ? List.of(publicSpaces()) : List.of();
            JsonResult.print(terminal, findings, options.outcomes() ? outcomes : null, this::ownKeys);
        } else {
            text.faults(report.last().struck());
            Map<Loc, List<TupleValue>> spaces = shownSpaces();
            // A net that uses only attributes has nothing to say about tuples.
            if (report.last().attributes().isEmpty()
                    || !report.down().isEmpty()
                    || !spaces.values().stream().allMatch(List::isEmpty)) {
                text.spaces("Spaces", spaces, report.down());
            }
            text.attributes(report.last().attributes());
            text.blocked(report.last().blocked(), report.last().blockedCount());
            text.verdicts(findings);
            terminal.println(summary(findings));
        }
        text.errors(findings.errors());
        return report.ending() == Ending.INTERRUPTED ? ExitStatus.INTERRUPTED : findings.status();
    }

    private Map<Loc, List<TupleValue>> publicSpaces() {
        Map<Loc, List<TupleValue>> spaces = shownSpaces();
        spaces.keySet().removeIf(Loc::isPrivate);
        return spaces;
    }

    /** Private localities are shown only while they hold something. */
    private Map<Loc, List<TupleValue>> shownSpaces() {
        Map<Loc, List<TupleValue>> spaces = new TreeMap<>(report.last().spaces());
        spaces.entrySet()
                .removeIf(
                        space -> space.getKey().isPrivate() && space.getValue().isEmpty());
        report.down().forEach(node -> spaces.put(node, List.of()));
        return spaces;
    }

    private String summary(EngineResult findings) {
        String time = Phrases.time(report.elapsedNanos());
        String ending = switch (report.ending()) {
            case QUIESCENT -> "Came to rest after " + time;
            case TIME_UP -> "Stopped by --for after " + time;
            case TOO_MANY_ERRORS -> "Stopped by its errors after " + time;
            case INTERRUPTED -> "Interrupted after " + time;
        };
        String failed = findings.failures();
        String line = ending + " and " + Phrases.count(report.last().counts().actions(), "action") + ", with seed "
                + seed + ".";
        return failed.isEmpty() ? line : line + " " + terminal.paint(TextStyle.BAD, "FAILED: " + failed + ".");
    }

    private void ownKeys(JsonGenerator json) throws IOException {
        json.writeNumberField("seed", seed);
        if (!report.last().attributes().isEmpty()) {
            json.writeObjectFieldStart("nodes");
            for (Map.Entry<Loc, Attributes> node : report.last().attributes().entrySet()) {
                json.writeObjectFieldStart(node.getKey().toString());
                JsonValueWriter.attributes(json, node.getValue());
                json.writeEndObject();
            }
            json.writeEndObject();
        }
        json.writeArrayFieldStart("blocked");
        for (BlockedProcess process : report.last().blocked()) {
            json.writeStartObject();
            json.writeStringField("node", process.node().toString());
            json.writeNumberField("line", process.place().line());
            json.writeStringField("action", process.action());
            json.writeStringField("why", process.why().toString());
            json.writeEndObject();
        }
        json.writeEndArray();
        JsonResult.faults(json, report.last().struck());
    }
}
