package org.klaim.cli.internal.report;

import static org.klaim.cli.internal.report.ReportJson.readable;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.SweepResults;
import org.klaim.internal.story.Verdict;

/** Writes a sweep for the page, summed up by point, so that the file does not grow with the number of runs. */
final class SweepJson {
    private SweepJson() {}

    static void write(JsonGenerator json, SweepResults sweep) throws IOException {
        json.writeStartObject();
        texts(json, "parameters", sweep.parameters());
        json.writeArrayFieldStart("points");
        for (SweepResults.Point point : sweep.points()) {
            point(json, point);
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void point(JsonGenerator json, SweepResults.Point point) throws IOException {
        json.writeStartObject();
        texts(json, "values", point.values());
        json.writeNumberField("runs", point.rows().size());
        texts(
                json,
                "failedSeeds",
                point.rows().stream()
                        .filter(row -> !row.passed())
                        .limit(3)
                        .map(SweepResults.Row::seed)
                        .toList());
        json.writeArrayFieldStart("quantities");
        share(json, "Runs passed", point.passRate());
        for (Map.Entry<Property, SweepResults.Spread> each : point.spreads().entrySet()) {
            Property property = each.getKey();
            if (property.kind() == Property.Kind.MEASURE) {
                spread(json, property.name(), "measure", each.getValue());
            } else {
                share(json, new Verdict(property, null).title(), each.getValue().mean());
            }
        }
        spread(json, "Remote actions", "cost", point.remoteActions());
        spread(json, "Messages", "cost", point.messages());
        spread(json, "Virtual time (ms)", "cost", point.millis());
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void share(JsonGenerator json, String name, double share) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", readable(name));
        json.writeStringField("kind", "share");
        json.writeNumberField("mean", share);
        json.writeEndObject();
    }

    private static void spread(JsonGenerator json, String name, String kind, SweepResults.Spread spread)
            throws IOException {
        json.writeStartObject();
        json.writeStringField("name", readable(name));
        json.writeStringField("kind", kind);
        json.writeNumberField("mean", spread.mean());
        json.writeNumberField("low", spread.low());
        json.writeNumberField("high", spread.high());
        json.writeBooleanField("logBins", spread.isLogarithmic());
        json.writeArrayFieldStart("bins");
        for (SweepResults.Bin bin : spread.histogram()) {
            json.writeArray(new double[] {bin.from(), bin.to(), bin.runs()}, 0, 3);
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void texts(JsonGenerator json, String name, List<?> texts) throws IOException {
        json.writeArrayFieldStart(name);
        for (Object text : texts) {
            json.writeString(readable(text));
        }
        json.writeEndArray();
    }
}
