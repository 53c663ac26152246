package org.klaim.internal.story.saved;

import static java.util.Objects.requireNonNull;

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
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.klaim.internal.model.Limits;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * The file format of a {@link SavedFailure}. Version 2 adds the story, the encoding and the limits by name.
 *
 * <p>The checksum covers the content and not its layout, so the file may be re-indented or re-encoded, but an altered
 * run is refused and never replayed as some other run.
 */
final class SavedFailureJson {
    static final int MOST_BYTES = 256 << 20;

    private static final String FORMAT = "klaim-failure";
    private static final long VERSION = 2;
    private static final List<String> CHECKED_IN_VERSION_1 = List.of("engine", "origin", "params", "faults", "payload");
    private static final List<String> CHECKED =
            List.of("engine", "origin", "params", "faults", "payload", "limits", "encoding", "story");
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxStringLength(MOST_BYTES).build())
            .build();

    private SavedFailureJson() {}

    static String format(SavedFailure saved) throws IOException {
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("format", FORMAT);
        members.put("version", VERSION);
        members.put("engine", saved.engine());
        members.put("failed", saved.failed());
        members.put("origin", new TreeMap<>(saved.origin()));
        members.put("params", new TreeMap<>(saved.settings().params()));
        members.put("faults", saved.settings().faults());
        members.put("encoding", saved.settings().encoding());
        Map<String, Integer> limits = new LinkedHashMap<>();
        Limits.NAMES.forEach(name -> limits.put(name, saved.settings().limits().values()[limits.size()]));
        members.put("limits", limits);
        members.put("payload", new TreeMap<>(saved.payload()));
        members.put("story", StoryWriter.tree(requireNonNull(saved.story())));
        members.put("checksum", checksum(members, CHECKED));
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text).useDefaultPrettyPrinter()) {
            json.setHighestNonEscapedChar('~');
            JsonTree.write(json, members);
        }
        return text + "\n";
    }

    static SavedFailure parse(String text, String file) {
        SourcePosition whole = SourcePosition.of(file);
        Map<String, Object> members = new HashMap<>();
        Optional<SourcePosition> broken = readMembers(text, file, members);
        if (!FORMAT.equals(members.get("format"))) {
            throw new InputException(whole, "this is not a saved failure; make one with --save");
        }
        if (members.get("version") instanceof Long version && version > VERSION) {
            throw new InputException(
                    whole,
                    "this failure was saved in format version " + version + ", and this Klaim reads up to version "
                            + VERSION + "; use a newer Klaim");
        }
        if (broken.isPresent()) {
            throw new InputException(
                    broken.get(), "this saved failure is damaged: it is cut short, or is not valid JSON");
        }
        try {
            JsonTree root = new JsonTree("format", members);
            boolean isFirstVersion = root.get("version").upTo((int) VERSION) == 1;
            SavedFailure saved = read(root, isFirstVersion);
            if (!checksum(members, isFirstVersion ? CHECKED_IN_VERSION_1 : CHECKED)
                    .equals(root.get("checksum").text())) {
                throw new InputException(
                        whole, "this saved failure is damaged: it has been altered since it was saved");
            }
            return saved;
        } catch (JsonTree.Malformed e) {
            throw new InputException(
                    whole, "this saved failure is damaged: \"" + e.getMessage() + "\" is missing or malformed");
        }
    }

    private static SavedFailure read(JsonTree root, boolean isFirstVersion) {
        Map<String, String> payload = root.get("payload").texts();
        LoadSettings settings = new LoadSettings(
                root.get("params").texts(),
                root.get("faults").list(JsonTree::text),
                limits(isFirstVersion ? limitsByPosition(payload.getOrDefault("limits", "")) : root.get("limits")),
                root.get("encoding").optionalText());
        return new SavedFailure(
                root.get("engine").text(),
                root.get("origin").texts(),
                settings,
                root.get("failed").list(JsonTree::text),
                payload,
                isFirstVersion ? null : new StoryReader(root.get("story")).story());
    }

    /** A file has the limits that there were when it was saved. */
    private static Limits limits(JsonTree byName) {
        Limits limits = Limits.DEFAULT;
        for (String name : Limits.NAMES) {
            try {
                limits = byName.get(name).isPresent()
                        ? limits.with(name, byName.get(name).upTo(Integer.MAX_VALUE))
                        : limits;
            } catch (IllegalArgumentException e) {
                throw byName.malformed();
            }
        }
        return limits;
    }

    private static JsonTree limitsByPosition(String numbers) {
        Map<String, Object> byName = new HashMap<>();
        Arrays.stream(numbers.split(" ", -1))
                .limit(Limits.NAMES.size())
                .forEachOrdered(word -> byName.put(
                        Limits.NAMES.get(byName.size()), word.matches("\\d{1,18}") ? Long.valueOf(word) : word));
        return new JsonTree("limits", byName);
    }

    private static String checksum(Map<String, Object> members, List<String> checked) {
        List<Object> content =
                checked.stream().map(name -> members.getOrDefault(name, "")).toList();
        CRC32 crc = new CRC32();
        crc.update(JsonTree.sorted(content).toString().getBytes(StandardCharsets.UTF_8));
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }

    /** Keeps the members before a syntax error, which tell a damaged file from one of another kind. */
    private static Optional<SourcePosition> readMembers(String text, String file, Map<String, Object> members) {
        try (JsonParser json = JSON.createParser(text)) {
            try {
                if (json.nextToken() == JsonToken.START_OBJECT) {
                    JsonTree.readMembers(json, members);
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
}
