package org.klaim.cli.internal.sim;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextTable;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.SweepResults;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.TextEscapes;

/** The summary of a sweep: a row for each combination of values, with the means of its runs. */
final class SweepTable {
    private SweepTable() {}

    static void print(Terminal terminal, SweepResults sweep) {
        List<String> header = new ArrayList<>(sweep.parameters());
        header.addAll(List.of("runs", "passed", "remote actions", "messages", "time (ms)"));
        header.addAll(measures(sweep.points().getFirst()).keySet());
        TextTable table = new TextTable("Sweep (means over the runs)");
        table.row(header.stream().map(TextEscapes::printable).toArray(String[]::new));
        for (SweepResults.Point point : sweep.points()) {
            List<String> cells = new ArrayList<>(point.values());
            cells.add(Phrases.number(point.rows().size()));
            cells.add(percent(point.passRate()));
            cells.add(figure(point.remoteActions().mean()));
            cells.add(figure(point.messages().mean()));
            cells.add(figure(point.millis().mean()));
            measures(point).values().forEach(mean -> cells.add(mean.isNaN() ? "-" : figure(mean)));
            table.row(cells.stream().map(TextEscapes::printable).toArray(String[]::new));
        }
        table.print(terminal);
    }

    static void write(JsonGenerator json, SweepResults sweep) throws IOException {
        json.writeArrayFieldStart("sweep");
        for (SweepResults.Point point : sweep.points()) {
            json.writeStartObject();
            json.writeObjectFieldStart("params");
            for (int i = 0; i < point.values().size(); i++) {
                json.writeStringField(sweep.parameters().get(i), point.values().get(i));
            }
            json.writeEndObject();
            json.writeNumberField("runs", point.rows().size());
            json.writeNumberField("pass_rate", point.passRate());
            json.writeNumberField("messages", point.messages().mean());
            json.writeNumberField("remote_actions", point.remoteActions().mean());
            json.writeNumberField("time_ms", point.millis().mean());
            json.writeObjectFieldStart("measures");
            for (Map.Entry<String, Double> measure : measures(point).entrySet()) {
                if (Double.isFinite(measure.getValue())) {
                    json.writeNumberField(measure.getKey(), measure.getValue());
                }
            }
            json.writeEndObject();
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    /** The mean of each measure; NaN for one that is no number. */
    private static Map<String, Double> measures(SweepResults.Point point) {
        Map<Property, SweepResults.Spread> spreads = point.spreads();
        Map<String, Double> means = new LinkedHashMap<>();
        for (Verdict verdict : point.rows().getFirst().verdicts()) {
            if (verdict.property().kind() == Property.Kind.MEASURE) {
                SweepResults.Spread spread = spreads.get(verdict.property());
                means.put(verdict.property().name(), spread == null ? Double.NaN : spread.mean());
            }
        }
        return means;
    }

    /** Rounded down, so that only a clean record reads 100%. */
    private static String percent(double share) {
        return figure(Math.floor(share * 1000 + 1e-9) / 10) + "%";
    }

    private static String figure(double value) {
        return String.format(Locale.ROOT, "%,.2f", value).replaceFirst("\\.?0*$", "");
    }
}
