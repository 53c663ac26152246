package org.klaim.net.internal.http.actions;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.TupleValue;
import org.klaim.net.internal.http.exchange.HttpProblem;

/** The JSON object of a request, read into values. A key that the route does not know is refused, never ignored. */
final class RequestBody {
    private final Map<String, Object> members = new HashMap<>();
    private final List<TupleValue> tuples = new ArrayList<>();

    private final RequestTupleReader reader;

    private RequestBody(RequestTupleReader reader) {
        this.reader = reader;
    }

    RequestTupleReader reader() {
        return reader;
    }

    /** Collects the bytes. They are JSON whatever the Content-Type says, since {@code curl -d} calls them a form. */
    static Future<Buffer> receive(HttpServerRequest request, int mostBytes) {
        Promise<Buffer> whole = Promise.promise();
        Buffer bytes = Buffer.buffer();
        Runnable refuse = () -> whole.tryFail(new LimitException("the body is too large", "http-max-body", mostBytes));
        String announced = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        if (announced != null && Long.parseLong(announced) > mostBytes) {
            refuse.run();
            return whole.future();
        }
        request.handler(chunk -> {
            if (chunk.length() > mostBytes - bytes.length()) {
                request.handler(null);
                refuse.run();
            } else {
                bytes.appendBuffer(chunk);
            }
        });
        request.exceptionHandler(
                error -> whole.tryFail(new HttpProblem(HttpProblem.BAD_REQUEST, "the body is cut short")));
        request.endHandler(end -> whole.tryComplete(bytes));
        return whole.future();
    }

    /** No bytes at all count as an empty object. */
    static RequestBody parse(Buffer bytes, List<String> keys, RequestTupleReader reader) throws IOException {
        RequestBody body = new RequestBody(reader);
        try (JsonParser json = JsonStreams.parser(bytes.getBytes())) {
            if (json.nextToken() == null) {
                return body;
            }
            if (!json.isExpectedStartObjectToken()) {
                throw new IllegalArgumentException("the body must be a JSON object, with keys among " + keys);
            }
            for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
                if (!keys.contains(key)) {
                    throw new IllegalArgumentException("unknown key '" + TextEscapes.clipped(key, 100) + "'"
                            + SpellingSuggestions.hint(key, keys));
                }
                if (json.nextToken() != JsonToken.VALUE_NULL) {
                    body.read(key, json);
                }
            }
            if (json.nextToken() != null) {
                throw new IllegalArgumentException("the body goes on after its JSON object");
            }
        }
        return body;
    }

    private void read(String key, JsonParser json) throws IOException {
        switch (key) {
            case "tuple" -> members.put(key, reader.tuple(json));
            case "attributes" -> members.put(key, reader.attributes(json));
            case "template", "unless" -> members.put(key, reader.template(json));
            case "timeout_ms", "delay_ms" -> members.put(key, nanos(key, json, 0));
            case "lease_ms", "ttl_ms" -> members.put(key, nanos(key, json, 1));
            case "tuples" -> {
                members.put(key, tuples);
                if (!json.isExpectedStartArrayToken()) {
                    throw new IllegalArgumentException("'tuples' must be an array of tuples, such as [[\"done\", 7]]");
                }
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    if (!json.isExpectedStartArrayToken()
                            && !(json.hasToken(JsonToken.VALUE_STRING)
                                    && json.getText().stripLeading().startsWith("("))) {
                        throw new IllegalArgumentException("each of 'tuples' must be an array, as in [[\"done\", 7]]");
                    }
                    tuples.add(reader.tuple(json));
                }
            }
            default -> {
                if (!json.hasToken(JsonToken.VALUE_STRING)) {
                    throw new IllegalArgumentException("'" + key + "' must be a string");
                }
                members.put(key, json.getText());
            }
        }
    }

    private static long nanos(String key, JsonParser json, int least) throws IOException {
        if (!json.currentToken().isNumeric() || json.getDoubleValue() < least) {
            throw new IllegalArgumentException("'" + key + "' must be a number of milliseconds, at least " + least);
        }
        return (long) (json.getDoubleValue() * Nanos.MILLISECOND);
    }

    <T> T required(String key, Class<T> type) {
        Object value = members.get(key);
        if (value == null) {
            throw new IllegalArgumentException("the body needs the key '" + key + "'");
        }
        return type.cast(value);
    }

    boolean has(String key) {
        return members.containsKey(key);
    }

    long nanos(String key, long otherwise) {
        return (Long) members.getOrDefault(key, otherwise);
    }

    List<TupleValue> tuples() {
        return List.copyOf(tuples);
    }
}
