package org.klaim.internal.json;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.ValueType;
import org.klaim.internal.value.Wildcard;

/** Writes values, tuples and templates as JSON. */
public final class JsonValueWriter {
    private JsonValueWriter() {}

    /** Writes a value, or the formal field of a template. */
    public static void value(JsonGenerator json, Object value) throws IOException {
        if (value instanceof Wildcard formal) {
            tagged(json, "any", Objects.toString(formal.type(), "value"));
            return;
        }
        switch (ValueType.of(value)) {
            case BOOL -> json.writeBoolean((Boolean) value);
            case INT -> json.writeNumber((Long) value);
            case FLOAT -> json.writeNumber((Double) value);
            case STR -> json.writeString((String) value);
            case BYTES -> tagged(json, "bytes", ((Bytes) value).base64());
            case LOC -> tagged(json, "loc", value.toString());
            case LIST -> list(json, (List<?>) value);
            case MAP -> map(json, (MapValue) value);
            case PROC -> tagged(json, "proc", ((Code) value).source());
        }
    }

    public static void tuple(JsonGenerator json, TupleValue tuple) throws IOException {
        list(json, tuple.fields());
    }

    /** Writes an array of tuples, in the order given. */
    public static void tuples(JsonGenerator json, Iterable<TupleValue> tuples) throws IOException {
        json.writeStartArray();
        for (TupleValue tuple : tuples) {
            tuple(json, tuple);
        }
        json.writeEndArray();
    }

    public static void template(JsonGenerator json, TemplateValue template) throws IOException {
        list(json, template.fields());
    }

    private static void list(JsonGenerator json, List<?> values) throws IOException {
        json.writeStartArray();
        for (Object value : values) {
            value(json, value);
        }
        json.writeEndArray();
    }

    /** An object if all keys are strings, and else an array of pairs. */
    private static void map(JsonGenerator json, MapValue map) throws IOException {
        json.writeStartObject();
        json.writeFieldName("map");
        if (map.keys().stream().allMatch(String.class::isInstance)) {
            json.writeStartObject();
            for (int i = 0; i < map.size(); i++) {
                json.writeFieldName((String) map.keys().get(i));
                value(json, map.values().get(i));
            }
            json.writeEndObject();
        } else {
            json.writeStartArray();
            for (int i = 0; i < map.size(); i++) {
                list(json, List.of(map.keys().get(i), map.values().get(i)));
            }
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    private static void tagged(JsonGenerator json, String tag, String text) throws IOException {
        json.writeStartObject();
        json.writeStringField(tag, text);
        json.writeEndObject();
    }

    /** Two members of an object: {@code attributes} with all names and values, and {@code private} with some of the names. */
    public static void attributes(JsonGenerator json, Attributes attributes) throws IOException {
        json.writeObjectFieldStart("attributes");
        for (Map.Entry<String, Object> attribute : attributes.values().entrySet()) {
            json.writeFieldName(attribute.getKey());
            value(json, attribute.getValue());
        }
        json.writeEndObject();
        json.writeArrayFieldStart("private");
        for (String name : attributes.privateNames()) {
            json.writeString(name);
        }
        json.writeEndArray();
    }
}
