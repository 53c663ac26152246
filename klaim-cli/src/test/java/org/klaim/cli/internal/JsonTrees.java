package org.klaim.cli.internal;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.klaim.internal.json.JsonStreams;

/** JSON as maps, lists, strings, booleans, nulls, {@code Long}s and {@code Double}s, for comparing. */
public final class JsonTrees {
    private JsonTrees() {}

    public static Object parse(String text) {
        try (JsonParser json = JsonStreams.parser(text)) {
            assertThat(json.nextToken()).as("some JSON").isNotNull();
            Object tree = read(json);
            assertThat(json.nextToken()).as("anything after the JSON").isNull();
            return tree;
        } catch (IOException e) {
            throw new AssertionError("not JSON: " + text, e);
        }
    }

    public static Map<String, Object> object(String text) {
        return asObject(parse(text));
    }

    @SuppressWarnings("unchecked") // Every object is read into such a map.
    public static Map<String, Object> asObject(Object tree) {
        return (Map<String, Object>) tree;
    }

    @SuppressWarnings("unchecked") // Every array is read into such a list.
    public static List<Object> asList(Object tree) {
        return (List<Object>) tree;
    }

    private static Object read(JsonParser json) throws IOException {
        return switch (json.currentToken()) {
            case START_OBJECT -> {
                Map<String, Object> object = new LinkedHashMap<>();
                for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
                    json.nextToken();
                    object.put(key, read(json));
                }
                yield object;
            }
            case START_ARRAY -> {
                List<Object> list = new ArrayList<>();
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    list.add(read(json));
                }
                yield list;
            }
            case VALUE_NUMBER_INT -> json.getLongValue();
            case VALUE_NUMBER_FLOAT -> json.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
            case VALUE_NULL -> null;
            default -> json.getText();
        };
    }

    /** The outcomes of a result, each as the count of every tuple at every node. */
    public static List<Object> outcomes(Map<String, Object> result) {
        List<Object> outcomes = new ArrayList<>();
        for (Object outcome : asList(result.get("outcomes"))) {
            Map<String, Object> spaces = new HashMap<>(asObject(outcome));
            spaces.replaceAll(
                    (node, tuples) -> asList(tuples).stream().collect(groupingBy(tuple -> tuple, counting())));
            outcomes.add(spaces);
        }
        return outcomes;
    }
}
