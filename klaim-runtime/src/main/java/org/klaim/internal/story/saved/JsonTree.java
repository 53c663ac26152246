package org.klaim.internal.story.saved;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A part of a JSON document in memory, as maps, lists, strings, longs and booleans. Asking it for what it is not throws
 * {@link Malformed}.
 *
 * @param name that of the nearest member around it
 */
record JsonTree(String name, @Nullable Object value) {
    /** A member is missing, or is not what the format has there. Its name is the message. */
    static final class Malformed extends RuntimeException {
        Malformed(String name) {
            super(name);
        }
    }

    JsonTree get(String member) {
        return new JsonTree(member, as(Map.class).get(member));
    }

    boolean isPresent() {
        return value != null;
    }

    String text() {
        return as(String.class);
    }

    /** An absent text is empty. */
    String optionalText() {
        return isPresent() ? text() : "";
    }

    long number() {
        return as(Long.class);
    }

    /** A number from 0 to the given one. */
    int upTo(int most) {
        if (number() < 0 || number() > most) {
            throw malformed();
        }
        return (int) number();
    }

    boolean flag() {
        return as(Boolean.class);
    }

    <E extends Enum<E>> E constant(Class<E> type) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> word(constant).equals(value))
                .findFirst()
                .orElseThrow(this::malformed);
    }

    <T> List<T> list(Function<JsonTree, T> reading) {
        List<?> items = as(List.class);
        return items.stream()
                .map(item -> reading.apply(new JsonTree(name, item)))
                .toList();
    }

    Map<String, String> texts() {
        Map<?, ?> members = as(Map.class);
        Map<String, String> texts = new LinkedHashMap<>();
        members.forEach((key, text) -> texts.put(key.toString(), new JsonTree(name, text).text()));
        return texts;
    }

    Map<String, String> optionalTexts() {
        return isPresent() ? texts() : Map.of();
    }

    Malformed malformed() {
        return new Malformed(name);
    }

    private <T> T as(Class<T> type) {
        if (!type.isInstance(value)) {
            throw malformed();
        }
        return type.cast(value);
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** Reads the members of an object that has been opened. Those before a syntax error are in the map when it throws. */
    static Map<String, Object> readMembers(JsonParser json, Map<String, Object> into) throws IOException {
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String name = json.currentName();
            json.nextToken();
            into.put(name, read(json));
        }
        return into;
    }

    private static Object read(JsonParser json) throws IOException {
        if (json.isExpectedStartArrayToken()) {
            List<Object> items = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(json));
            }
            return items;
        }
        return switch (json.currentToken()) {
            case START_OBJECT -> readMembers(json, new LinkedHashMap<>());
            case VALUE_STRING -> json.getText();
            case VALUE_NUMBER_INT -> json.getLongValue();
            case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
            default -> json.currentToken();
        };
    }

    static void write(JsonGenerator json, Object tree) throws IOException {
        if (tree instanceof Map<?, ?> members) {
            json.writeStartObject();
            for (Map.Entry<?, ?> member : members.entrySet()) {
                json.writeFieldName(member.getKey().toString());
                write(json, member.getValue());
            }
            json.writeEndObject();
        } else if (tree instanceof List<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(json, item);
            }
            json.writeEndArray();
        } else {
            json.writeObject(tree);
        }
    }

    /** A tree with the members of each object in order, whose {@code toString} depends on its content alone. */
    static Object sorted(Object tree) {
        if (tree instanceof Map<?, ?> members) {
            Map<String, Object> sorted = new TreeMap<>();
            members.forEach((key, value) -> sorted.put(key.toString(), sorted(value)));
            return sorted;
        }
        return tree instanceof List<?> items
                ? items.stream().map(JsonTree::sorted).toList()
                : tree;
    }
}
