package org.klaim.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Limits;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;
import org.klaim.internal.value.Wildcard;

/**
 * Reads values, tuples and templates from JSON, trusting none of it. Thread-safe if its functions are.
 *
 * <p>Each method starts at the parser's current token, or at the first if there is none yet, and stops on the last
 * token of what it read. It throws {@link IOException} for text that is not JSON, {@link LimitException} past a limit,
 * and {@link IllegalArgumentException} for JSON that means no value. What the two functions throw passes through.
 *
 * @param localities gives the locality for the text of a {@code {"loc": ...}}
 * @param procs gives the code for the text of a {@code {"proc": ...}}
 */
public record JsonValueReader(Function<String, Loc> localities, Function<String, ? extends Code> procs, Limits limits) {
    private static final List<String> TAGS = List.of("loc", "bytes", "proc", "map", "int", "float", "any");
    private static final int LONGEST_NUMBER = 1_000;

    public Object value(JsonParser json) throws IOException {
        start(json);
        Object value = read(json, 0, false);
        limits.weighValue(value);
        return value;
    }

    public TupleValue tuple(JsonParser json) throws IOException {
        TupleValue tuple = TupleValue.of(fields(json, false));
        limits.weigh(tuple);
        return tuple;
    }

    /** Reads an array of tuples. */
    public List<TupleValue> tuples(JsonParser json) throws IOException {
        expectArray(json, "expected an array of tuples, such as [[\"job\", 7]]");
        List<TupleValue> tuples = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            tuples.add(tuple(json));
        }
        return tuples;
    }

    public TemplateValue template(JsonParser json) throws IOException {
        TemplateValue template = TemplateValue.of(fields(json, true));
        limits.weigh(template);
        return template;
    }

    private Object[] fields(JsonParser json, boolean formals) throws IOException {
        expectArray(json, "a " + (formals ? "template" : "tuple") + " is an array of fields, such as [\"job\", 7]");
        return elements(json, 0, formals).toArray();
    }

    private List<Object> elements(JsonParser json, int depth, boolean formals) throws IOException {
        requireShallow(depth);
        List<Object> elements = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            elements.add(read(json, depth, formals));
        }
        return elements;
    }

    private Object read(JsonParser json, int depth, boolean formal) throws IOException {
        return switch (json.currentToken()) {
            case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
            case VALUE_NUMBER_INT ->
                json.getNumberType() == JsonParser.NumberType.BIG_INTEGER ? integer(json) : json.getLongValue();
            case VALUE_NUMBER_FLOAT -> finite(json, json.getDoubleValue());
            case VALUE_STRING -> json.getText();
            case START_ARRAY -> List.copyOf(elements(json, depth + 1, false));
            case START_OBJECT -> tagged(json, depth, formal);
            case null -> throw refusal(json, "expected a value");
            default -> throw refusal(json, json.getText() + " is not a value");
        };
    }

    private Object tagged(JsonParser json, int depth, boolean formal) throws IOException {
        String tag = json.nextFieldName();
        if (tag == null || !TAGS.contains(tag)) {
            throw refusal(json, "an object stands for a value only with one of the keys " + String.join(", ", TAGS));
        }
        json.nextToken();
        Object value = switch (tag) {
            case "int" -> integer(json);
            case "float" -> finite(json, number(json).doubleValue());
            case "loc" -> localities.apply(text(json));
            case "proc" -> procs.apply(text(json));
            case "map" -> map(json, depth + 1);
            case "bytes" -> bytes(json);
            default -> wildcard(json, formal);
        };
        if (json.nextToken() != JsonToken.END_OBJECT) {
            throw refusal(json, "an object with the key '" + tag + "' can have no other");
        }
        return value;
    }

    private MapValue map(JsonParser json, int depth) throws IOException {
        requireShallow(depth);
        MapValue.Builder entries = new MapValue.Builder();
        if (json.hasToken(JsonToken.START_OBJECT)) {
            for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
                json.nextToken();
                put(json, entries, key, read(json, depth, false));
            }
            return entries.build();
        }
        String problem = "a map is an object, or an array of pairs such as [[1, \"one\"]]";
        expectArray(json, problem);
        while (json.nextToken() != JsonToken.END_ARRAY) {
            expectArray(json, problem);
            List<Object> pair = elements(json, depth, false);
            if (pair.size() != 2) {
                throw refusal(json, problem);
            }
            put(json, entries, pair.getFirst(), pair.getLast());
        }
        return entries.build();
    }

    private static void put(JsonParser json, MapValue.Builder entries, Object key, Object value) {
        if (Values.holdsCode(key)) {
            throw refusal(json, MapValue.CODE_AS_KEY);
        }
        if (!entries.put(key, value)) {
            throw refusal(json, "this map has the key " + Values.show(key) + " twice");
        }
    }

    private void requireShallow(int depth) {
        if (depth > limits.nesting()) {
            throw new LimitException("the value is nested too deeply", "nesting", limits.nesting());
        }
    }

    private static Wildcard wildcard(JsonParser json, boolean formal) throws IOException {
        if (!formal) {
            throw refusal(json, "a formal can only be a whole field of a template");
        }
        String name = text(json);
        List<String> names = new ArrayList<>();
        for (Wildcard wildcard : Wildcard.values()) {
            names.add(Objects.toString(wildcard.type(), "value"));
            if (names.getLast().equals(name)) {
                return wildcard;
            }
        }
        throw refusal(json, "the type of a formal is one of " + String.join(", ", names));
    }

    private static Bytes bytes(JsonParser json) throws IOException {
        String text = text(json);
        try {
            return Bytes.copyOf(Base64.getDecoder().decode(text));
        } catch (IllegalArgumentException e) {
            throw refusal(json, "bytes are written in Base64, such as \"AQI=\"");
        }
    }

    private static long integer(JsonParser json) throws IOException {
        try {
            return number(json).longValueExact();
        } catch (ArithmeticException e) {
            throw refusal(json, "an int is a whole number that fits 64 bits");
        }
    }

    /** Adding zero turns -0.0, which is no value, into 0.0. */
    private static double finite(JsonParser json, double number) {
        if (!Double.isFinite(number)) {
            throw refusal(json, "this number is too large for a float");
        }
        return number + 0.0;
    }

    /** A number, or a string that holds one. */
    private static BigDecimal number(JsonParser json) throws IOException {
        try {
            return new BigDecimal(json.getTextLength() <= LONGEST_NUMBER ? json.getText() : "");
        } catch (NumberFormatException e) {
            throw refusal(json, "expected a number");
        }
    }

    private static String text(JsonParser json) throws IOException {
        if (!json.hasToken(JsonToken.VALUE_STRING)) {
            throw refusal(json, "expected a string");
        }
        return json.getText();
    }

    private static void expectArray(JsonParser json, String problem) throws IOException {
        start(json);
        if (!json.hasToken(JsonToken.START_ARRAY)) {
            throw refusal(json, problem);
        }
    }

    private static void start(JsonParser json) throws IOException {
        if (!json.hasCurrentToken()) {
            json.nextToken();
        }
    }

    private static IllegalArgumentException refusal(JsonParser json, String problem) {
        String path = json.getParsingContext().pathAsPointer().toString();
        return new IllegalArgumentException(path.isEmpty() ? problem : "at " + path + ": " + problem);
    }
}
