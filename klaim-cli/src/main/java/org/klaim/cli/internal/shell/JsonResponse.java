package org.klaim.cli.internal.shell;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.text.TextEscapes;

/** A JSON object from the gateway. What it lacks reads as empty, and its texts are safe for a terminal. */
record JsonResponse(Map<String, Object> members) {
    static JsonResponse parse(String text) throws IOException {
        try (JsonParser json = JsonStreams.parser(text)) {
            return json.nextToken() == JsonToken.START_OBJECT ? object(json) : new JsonResponse(Map.of());
        }
    }

    private static JsonResponse object(JsonParser json) throws IOException {
        Map<String, Object> members = new HashMap<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            if (json.nextToken() != JsonToken.VALUE_NULL) {
                members.put(name, value(json));
            }
        }
        return new JsonResponse(members);
    }

    private static Object value(JsonParser json) throws IOException {
        if (json.isExpectedStartArrayToken()) {
            List<Object> items = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                items.add(value(json));
            }
            return items;
        }
        return json.isExpectedStartObjectToken() ? object(json) : TextEscapes.printable(json.getText());
    }

    String text(String name) {
        return members.getOrDefault(name, "").toString();
    }

    long number(String name) {
        return Long.parseLong(members.getOrDefault(name, "0").toString());
    }

    Optional<JsonResponse> object(String name) {
        return members.get(name) instanceof JsonResponse object ? Optional.of(object) : Optional.empty();
    }

    boolean flag(String name) {
        return Boolean.parseBoolean(text(name));
    }

    List<?> list(String name) {
        return members.get(name) instanceof List<?> items ? items : List.of();
    }

    List<JsonResponse> objects(String name) {
        return list(name).stream().map(JsonResponse.class::cast).toList();
    }
}
