package org.klaim.cli.internal.shell;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.List;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.json.JsonValueReader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Reads tuples from JSON without knowing their net, only to print or check them. The host applies its names and limits. */
final class JsonTuples {
    static final JsonValueReader READER = new JsonValueReader(
            name -> Loc.declared(0, name, false),
            SourceOnly::new,
            Limits.DEFAULT.with("tuple-bytes", Integer.MAX_VALUE).with("nesting", Limits.DEEPEST_NESTING));

    private record SourceOnly(String source) implements Code {
        @Override
        public List<Object> captured() {
            return List.of();
        }
    }

    private JsonTuples() {}

    /** The tuples under the key {@code tuple} or {@code tuples} of an answer. */
    static List<TupleValue> of(String answer) throws IOException {
        try (JsonParser parser = JsonStreams.parser(answer)) {
            parser.nextToken();
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                parser.nextToken();
                if (key.equals("tuple")) {
                    return List.of(READER.tuple(parser));
                } else if (key.equals("tuples")) {
                    return READER.tuples(parser);
                }
                parser.skipChildren();
            }
            throw new IOException("the answer holds no tuple; check the URL");
        }
    }

    /** Refuses text that is anything but one tuple in JSON. */
    static void requireOneTuple(String text) {
        try (JsonParser parser = JsonStreams.parser(text)) {
            READER.tuple(parser);
            if (parser.nextToken() != null) {
                throw new IllegalArgumentException("a line goes on after its tuple");
            }
        } catch (IOException e) {
            throw new IllegalArgumentException("'" + TextEscapes.clipped(text, 100) + "' is not valid JSON", e);
        }
    }

    /** The tuple of an answer as JSON, exactly as the host wrote it. */
    static String json(String answer) throws IOException {
        try (JsonParser parser = JsonStreams.parser(answer)) {
            parser.nextToken();
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                parser.nextToken();
                int start = (int) parser.currentTokenLocation().getCharOffset();
                parser.skipChildren();
                if (key.equals("tuple")) {
                    return answer.substring(
                            start, (int) parser.currentLocation().getCharOffset());
                }
            }
            throw new IOException("the answer holds no tuple; check the URL");
        }
    }
}
