package org.klaim.internal.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.klaim.internal.model.CursorEntry;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.TupleValue;

/**
 * Writes and reads the lines of a dump, which is JSON Lines: a header with the version, a line for each tuple, and a
 * trailer with their number, by which a dump that was cut off is told from a whole one.
 */
public final class DumpFormat {
    public static final int VERSION = 1;

    private static final List<String> KEYS =
            List.of("tuple", "delay_ms", "ttl_ms", "attempts", "claimed", "version", "node", "end");

    /** One line of a dump. */
    public sealed interface Line {}

    /** The first line. */
    public record Header() implements Line {}

    /** A tuple. One that was claimed is like any other once loaded, since its claim stays behind. */
    public record Entry(TupleEntry entry) implements Line {}

    /** The last line. */
    public record Trailer(long tuples) implements Line {}

    private DumpFormat() {}

    public static String header(String node) {
        return JsonStreams.text(json -> {
                    json.writeStartObject();
                    json.writeNumberField("version", VERSION);
                    json.writeStringField("node", node);
                    json.writeEndObject();
                })
                + "\n";
    }

    public static String entries(List<CursorEntry> entries) {
        return JsonStreams.text(json -> {
            json.setRootValueSeparator(null);
            for (CursorEntry entry : entries) {
                write(json, entry);
                json.writeRaw('\n');
            }
        });
    }

    public static String trailer(long tuples) {
        return "{\"end\":" + tuples + "}\n";
    }

    private static void write(JsonGenerator json, CursorEntry entry) throws IOException {
        TupleTerms terms = entry.terms();
        json.writeStartObject();
        json.writeFieldName("tuple");
        JsonValueWriter.tuple(json, entry.tupleValue());
        if (terms.delayNanos() > 0) {
            json.writeNumberField("delay_ms", Math.ceilDiv(terms.delayNanos(), Nanos.MILLISECOND));
        }
        if (terms.ttlNanos() != Nanos.NEVER) {
            json.writeNumberField("ttl_ms", Math.max(1, Math.ceilDiv(terms.ttlNanos(), Nanos.MILLISECOND)));
        }
        if (terms.failures() > 0) {
            json.writeNumberField("attempts", terms.failures());
        }
        if (entry.kind() == CursorEntry.Kind.CLAIMED) {
            json.writeBooleanField("claimed", true);
        }
        json.writeEndObject();
    }

    /** Reads a line that is not blank, or throws an {@link IllegalArgumentException} that says what is wrong with it. */
    public static Line parse(String line, JsonValueReader values) {
        try (JsonParser json = JsonStreams.parser(line)) {
            require(
                    json.nextToken() == JsonToken.START_OBJECT,
                    "a line of a dump is a JSON object, such as {\"tuple\": [\"job\", 7]}");
            Line parsed = members(json, values);
            require(json.nextToken() == null, "the line goes on after its JSON object");
            return parsed;
        } catch (JsonEOFException e) {
            throw new IllegalArgumentException("the line is cut off", e);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(
                    "the line is not valid JSON: " + e.getOriginalMessage().replaceFirst("(?s) \\(for .*", ""), e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Line members(JsonParser json, JsonValueReader values) throws IOException {
        TupleValue tuple = null;
        Line other = null;
        long delay = 0;
        long ttl = Nanos.NEVER;
        long failures = 0;
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            json.nextToken();
            switch (key) {
                case "tuple" -> tuple = values.tuple(json);
                case "delay_ms" -> delay = Nanos.ofMillis(number(json, key, 0));
                case "ttl_ms" -> ttl = Nanos.ofMillis(number(json, key, 1));
                case "attempts" -> failures = Math.min(number(json, key, 0), Integer.MAX_VALUE - 1);
                case "claimed", "node" -> json.skipChildren();
                case "end" -> other = new Trailer(number(json, key, 0));
                case "version" -> {
                    long version = number(json, key, 1);
                    require(
                            version == VERSION,
                            "the dump has version " + version + ", and this Klaim reads " + VERSION);
                    other = new Header();
                }
                default ->
                    throw new IllegalArgumentException("unknown key '" + TextEscapes.clipped(key, 100) + "'"
                            + SpellingSuggestions.hint(key, KEYS));
            }
        }
        if (tuple != null && other == null) {
            return new Entry(new TupleEntry(tuple, new TupleTerms(delay, ttl, (int) failures)));
        } else if (tuple == null && other != null) {
            return other;
        }
        throw new IllegalArgumentException("a line has one of the keys 'tuple', 'version' and 'end'");
    }

    private static long number(JsonParser json, String key, int least) throws IOException {
        if (!json.hasToken(JsonToken.VALUE_NUMBER_INT) || json.getLongValue() < least) {
            throw new IllegalArgumentException("'" + key + "' must be a whole number, at least " + least);
        }
        return json.getLongValue();
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw new IllegalArgumentException(problem);
        }
    }
}
