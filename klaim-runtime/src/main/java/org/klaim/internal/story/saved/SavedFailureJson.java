package org.klaim.internal.story.saved;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * The file format of a {@link SavedFailure}. The checksum covers the content and not its layout, so the file may be
 * re-indented or re-encoded, but an altered schedule is refused and never replayed as some other run.
 */
final class SavedFailureJson {
    static final int MOST_BYTES = 256 << 20;

    private static final String FORMAT = "klaim-failure";
    private static final int VERSION = 1;
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxStringLength(MOST_BYTES).build())
            .build();

    private final String file;
    private final Map<String, Object> members = new HashMap<>();

    private SavedFailureJson(String file) {
        this.file = file;
    }

    static String format(SavedFailure saved) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text).useDefaultPrettyPrinter()) {
            json.setHighestNonEscapedChar('~');
            json.writeStartObject();
            json.writeStringField("format", FORMAT);
            json.writeNumberField("version", VERSION);
            json.writeStringField("engine", saved.engine());
            write(json, "failed", saved.failed());
            write(json, "origin", saved.origin());
            write(json, "params", saved.params());
            write(json, "faults", saved.faults());
            write(json, "payload", saved.payload());
            json.writeStringField("checksum", checksum(saved));
            json.writeEndObject();
        }
        return text + "\n";
    }

    private static void write(JsonGenerator json, String name, List<String> texts) throws IOException {
        json.writeFieldName(name);
        json.writeArray(texts.toArray(String[]::new), 0, texts.size());
    }

    private static void write(JsonGenerator json, String name, Map<String, String> texts) throws IOException {
        json.writeObjectFieldStart(name);
        for (Map.Entry<String, String> entry : new TreeMap<>(texts).entrySet()) {
            json.writeStringField(entry.getKey(), entry.getValue());
        }
        json.writeEndObject();
    }

    private static String checksum(SavedFailure saved) {
        List<Object> content = List.of(
                saved.engine(),
                new TreeMap<>(saved.origin()),
                new TreeMap<>(saved.params()),
                saved.faults(),
                new TreeMap<>(saved.payload()));
        CRC32 crc = new CRC32();
        crc.update(content.toString().getBytes(StandardCharsets.UTF_8));
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }

    static SavedFailure parse(String text, String file) {
        return new SavedFailureJson(file).parse(text);
    }

    private SavedFailure parse(String text) {
        Optional<SourcePosition> broken = readMembers(text);
        if (!FORMAT.equals(members.get("format"))) {
            throw refusal("this is not a saved failure; make one with --save");
        }
        if (members.get("version") instanceof Number version && version.doubleValue() > VERSION) {
            throw refusal("this failure was saved in format version " + version
                    + ", and this Klaim reads up to version " + VERSION + "; use a newer Klaim");
        }
        if (broken.isPresent()) {
            throw new InputException(
                    broken.get(), "this saved failure is damaged: it is cut short, or is not valid JSON");
        }
        if (!Objects.equals(members.get("version"), VERSION)) {
            throw damaged("version");
        }
        SavedFailure saved = new SavedFailure(
                text("engine", members.get("engine")),
                map("origin"),
                map("params"),
                list("faults"),
                list("failed"),
                map("payload"));
        if (!checksum(saved).equals(text("checksum", members.get("checksum")))) {
            throw refusal("this saved failure is damaged: it has been altered since it was saved");
        }
        return saved;
    }

    /** Keeps the members before a syntax error, which tell a damaged file from one of another kind. */
    private Optional<SourcePosition> readMembers(String text) {
        try (JsonParser json = JSON.createParser(text)) {
            try {
                if (json.nextToken() == JsonToken.START_OBJECT) {
                    readObject(json, members);
                }
                if (json.nextToken() == null) {
                    return Optional.empty();
                }
            } catch (JsonProcessingException e) {
                // The parser still knows where it stopped.
            }
            return Optional.of(
                    SourcePosition.at(file, text, (int) json.currentLocation().getCharOffset()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, Object> readObject(JsonParser json, Map<String, Object> into) throws IOException {
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String name = json.currentName();
            json.nextToken();
            into.put(name, readValue(json));
        }
        return into;
    }

    private static Object readValue(JsonParser json) throws IOException {
        if (json.isExpectedStartArrayToken()) {
            List<Object> items = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                items.add(readValue(json));
            }
            return items;
        }
        return switch (json.currentToken()) {
            case START_OBJECT -> readObject(json, new LinkedHashMap<>());
            case VALUE_STRING -> json.getText();
            case VALUE_NUMBER_INT -> json.getNumberValue();
            default -> json.currentToken();
        };
    }

    private String text(String name, @Nullable Object value) {
        if (value instanceof String text) {
            return text;
        }
        throw damaged(name);
    }

    private List<String> list(String name) {
        if (members.get(name) instanceof List<?> items) {
            return items.stream().map(item -> text(name, item)).toList();
        }
        throw damaged(name);
    }

    private Map<String, String> map(String name) {
        if (members.get(name) instanceof Map<?, ?> entries) {
            Map<String, String> texts = new LinkedHashMap<>();
            entries.forEach((key, value) -> texts.put(text(name, key), text(name, value)));
            return texts;
        }
        throw damaged(name);
    }

    private InputException damaged(String name) {
        return refusal("this saved failure is damaged: \"" + name + "\" is missing or malformed");
    }

    private InputException refusal(String problem) {
        return new InputException(SourcePosition.of(file), problem);
    }
}
