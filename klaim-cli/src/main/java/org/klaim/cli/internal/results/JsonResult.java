package org.klaim.cli.internal.results;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.json.JsonValueWriter;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** The one object that {@code --json} prints. */
public final class JsonResult {
    private JsonResult() {}

    /**
     * Prints the keys that all engines share, then the engine's own.
     *
     * @param outcomes the distinct outcomes, each with every public node; null without {@code --outcomes}
     * @param ownKeys writes further fields into the open object
     */
    public static void print(
            Terminal terminal,
            EngineResult findings,
            @Nullable Iterable<? extends Map<Loc, List<TupleValue>>> outcomes,
            JsonStreams.Content ownKeys) {
        JsonStreams.write(terminal.out(), json -> {
            json.writeStartObject();
            json.writeBooleanField("complete", findings.complete());
            verdicts(json, "properties", findings.properties());
            verdicts(json, "measures", findings.measures());
            errors(json, findings.errors());
            if (outcomes != null) {
                json.writeArrayFieldStart("outcomes");
                for (Map<Loc, List<TupleValue>> outcome : outcomes) {
                    outcome(json, outcome);
                }
                json.writeEndArray();
            }
            ownKeys.writeTo(json);
            json.writeEndObject();
        });
        terminal.println("");
    }

    /** Writes the nodes as declared, and their tuples in the order of values. */
    public static void outcome(JsonGenerator json, Map<Loc, List<TupleValue>> outcome) throws IOException {
        json.writeStartObject();
        for (Map.Entry<Loc, List<TupleValue>> space : new TreeMap<>(outcome).entrySet()) {
            json.writeFieldName(space.getKey().toString());
            JsonValueWriter.tuples(json, space.getValue().stream().sorted().toList());
        }
        json.writeEndObject();
    }

    /** Writes the key for the faults that struck. */
    public static void faults(JsonGenerator json, List<Fault.Scheduled> faults) throws IOException {
        json.writeArrayFieldStart("faults");
        for (Fault.Scheduled struck : faults) {
            json.writeStartObject();
            json.writeNumberField("at_ms", struck.atNanos() / Nanos.MILLISECOND);
            json.writeStringField("fault", struck.fault().toString());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static void verdicts(JsonGenerator json, String key, List<Verdict> verdicts) throws IOException {
        json.writeObjectFieldStart(key);
        for (Verdict verdict : verdicts) {
            json.writeFieldName(verdict.property().name());
            if (verdict.value() == null) {
                json.writeNull();
            } else {
                JsonValueWriter.value(json, verdict.value());
            }
        }
        json.writeEndObject();
    }

    public static void errors(JsonGenerator json, List<Failure> errors) throws IOException {
        json.writeArrayFieldStart("errors");
        for (Failure error : errors) {
            json.writeStartObject();
            json.writeStringField("file", error.place().file());
            json.writeNumberField("line", error.place().line());
            json.writeNumberField("column", error.place().column());
            json.writeStringField("node", Objects.toString(error.node(), null));
            json.writeStringField("message", error.message());
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
