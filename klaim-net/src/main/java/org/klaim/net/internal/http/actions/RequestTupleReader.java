package org.klaim.net.internal.http.actions;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.vertx.core.Context;
import io.vertx.core.http.HttpServerResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.json.DumpFormat;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.json.JsonValueReader;
import org.klaim.internal.lang.PredicateReader;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.AttributeUpdate;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.PredicateText;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.access.Right;
import org.klaim.net.internal.http.exchange.HttpProblem;

/**
 * Reads the tuples and templates of one request, from JSON arrays or from strings in the language's syntax. Code gets
 * in by neither way unless the client may send it.
 */
public final class RequestTupleReader {
    private final NetSpec net;
    private final Principal client;
    private final Loc node;
    private final JsonValueReader values;

    /** Thrown for source text on an event loop: it may take long to evaluate, so the caller tries again on a worker. */
    static final class NeedsWorker extends RuntimeException {
        NeedsWorker() {
            super(null, null, false, false);
        }
    }

    /** @param node where the request acts */
    public RequestTupleReader(NetSpec net, Principal client, Loc node) {
        this.net = net;
        this.client = client;
        this.node = node;
        values = new JsonValueReader(net::locality, this::code, net.limits());
    }

    TupleValue tuple(JsonParser json) throws IOException {
        TupleValue tuple;
        if (json.hasToken(JsonToken.VALUE_STRING)) {
            requireWorker();
            tuple = SnippetReader.tuple(net, json.getText());
        } else {
            tuple = values.tuple(json);
        }
        return closed(tuple);
    }

    /** The tuples on some lines of a dump. Its header and trailer are checked and passed over. */
    List<TupleEntry> dumpLines(String text) {
        List<TupleEntry> entries = new ArrayList<>();
        int number = 1;
        for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); number++) {
            String line = lines.next();
            try {
                if (!line.isBlank() && DumpFormat.parse(line, values) instanceof DumpFormat.Entry(TupleEntry entry)) {
                    entries.add(new TupleEntry(closed(entry.tupleValue()), entry.terms()));
                }
            } catch (IllegalArgumentException | HttpProblem bad) {
                HttpProblem problem = HttpProblem.of(bad);
                throw new HttpProblem(problem.status(), "line " + number + ": " + problem.getMessage());
            }
        }
        return entries;
    }

    private TupleValue closed(TupleValue tuple) {
        if (!Values.holdsCode(tuple.fields())) {
            return tuple;
        }
        client.require(Right.EVAL, node);
        // Code in a tuple takes 'self' and logical names from its sender.
        return TupleValue.of(tuple.fields().stream()
                .map(field -> ValueRewriter.closed(field, node))
                .toArray());
    }

    TemplateValue template(JsonParser json) throws IOException {
        return json.hasToken(JsonToken.VALUE_STRING) ? template(json.getText()) : values.template(json);
    }

    /** A template in a query string: JSON if it starts with a bracket. Call this off the event loop. */
    public TemplateValue jsonOrSourceTemplate(String text) {
        if (!text.stripLeading().startsWith("[")) {
            return template(text);
        }
        try (JsonParser json = JsonStreams.parser(text)) {
            TemplateValue template = values.template(json);
            if (json.nextToken() != null) {
                throw new IllegalArgumentException("the template goes on after its JSON array");
            }
            return template;
        } catch (IOException e) {
            throw new IllegalArgumentException("the template starts with '[', but is not valid JSON", e);
        }
    }

    /** A template in the language's syntax. Call this off the event loop. */
    public TemplateValue template(String text) {
        requireWorker();
        TemplateValue template = SnippetReader.template(net, text);
        if (Values.holdsCode(template.fields())) {
            client.require(Right.EVAL, node);
        }
        return template;
    }

    /** The {@code set} that an object of names and values stands for, or a string such as {@code "a = 1, b = 2"}. */
    Action.Await attributes(JsonParser json) throws IOException {
        if (json.hasToken(JsonToken.VALUE_STRING)) {
            requireWorker();
            return PredicateReader.assignments(net, node, json.getText());
        }
        if (!json.isExpectedStartObjectToken()) {
            throw new IllegalArgumentException("'attributes' must be an object, such as {\"role\": \"helper\"}");
        }
        List<AttributeUpdate> updates = new ArrayList<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            Object value = closed(TupleValue.of(values.value(json))).get(0);
            updates.add(new AttributeUpdate(PredicateReader.attributeName(name), new AttributeExpr.Constant(value)));
        }
        return new Action.Await(AttributeExpr.Constant.TRUE, updates);
    }

    /** A predicate on other nodes, which holds of all if there is no text. A header warns of attributes that no node has. Call this off the event loop. */
    public AttributeExpr predicate(@Nullable String text, HttpServerResponse response) {
        if (text == null) {
            return AttributeExpr.Constant.TRUE;
        }
        requireWorker();
        AttributeExpr predicate =
                PredicateReader.onOthers(net, node, PredicateText.written(PredicateReader.expression(text)));
        net.library().attributeUsage().warnings(net, predicate.names()).stream()
                .findFirst()
                .ifPresent(warning -> response.putHeader("Klaim-Warning", warning.replaceAll("[^ -~]", "?")));
        return predicate;
    }

    Code code(String text) {
        client.require(Right.EVAL, node);
        requireWorker();
        return SnippetReader.code(net, text);
    }

    static void requireWorker() {
        if (Context.isOnEventLoopThread()) {
            throw new NeedsWorker();
        }
    }
}
