package org.klaim.cli.internal.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Locale;
import java.util.Map;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Values;

/** A report as the data that its scripts read. The two ship in one file, so this form can change freely. */
final class ReportJson {
    private static final int LONGEST_TEXT = 400;

    private ReportJson() {}

    static String of(Report report) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            json.writeStartObject();
            json.writeStringField("title", readable(report.title()));
            json.writeStringField("command", TextEscapes.printable(report.command()));
            json.writeStringField("status", word(report.status()));
            json.writeObjectFieldStart("facts");
            for (Map.Entry<String, String> fact : report.facts().entrySet()) {
                json.writeStringField(fact.getKey(), readable(fact.getValue()));
            }
            json.writeEndObject();
            json.writeArrayFieldStart("verdicts");
            for (Verdict verdict : report.verdicts()) {
                verdict(json, verdict);
            }
            json.writeEndArray();
            if (report.story() != null) {
                json.writeFieldName("story");
                new StoryJson(json, report.story()).write();
            }
            if (report.sweep() != null) {
                json.writeFieldName("sweep");
                SweepJson.write(json, report.sweep());
            }
            json.writeEndObject();
        }
        return text.toString();
    }

    private static void verdict(JsonGenerator json, Verdict verdict) throws IOException {
        json.writeStartObject();
        json.writeStringField("kind", word(verdict.property().kind()));
        json.writeStringField("name", readable(verdict.property().name()));
        if (verdict.value() != null) {
            json.writeStringField("value", readable(Values.show(verdict.value())));
        }
        place(json, verdict.property().place());
        json.writeEndObject();
    }

    static void place(JsonGenerator json, SourcePosition place) throws IOException {
        json.writeStringField("where", readable(place.brief()));
        json.writeStringField("source", readable(place.text().strip()));
    }

    static String readable(Object text) {
        return TextEscapes.printable(TextEscapes.clipped(text.toString(), LONGEST_TEXT));
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
