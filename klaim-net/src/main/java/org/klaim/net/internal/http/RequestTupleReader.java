package org.klaim.net.internal.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.List;
import org.klaim.internal.json.JsonValueReader;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;

/**
 * Reads the tuples and templates of a request, from JSON arrays or from strings in the language's syntax. Code gets in
 * by neither way unless the host allows it. A string may take a while to evaluate, so keep this off the event loop.
 */
final class RequestTupleReader {
    private final NetSpec net;
    private final GatewaySettings settings;
    private final JsonValueReader reader;

    RequestTupleReader(NetSpec net, GatewaySettings settings) {
        this.net = net;
        this.settings = settings;
        reader = new JsonValueReader(net::locality, this::code, net.limits());
    }

    TupleValue tuple(JsonParser json) throws IOException {
        TupleValue tuple =
                json.hasToken(JsonToken.VALUE_STRING) ? SnippetReader.tuple(net, json.getText()) : reader.tuple(json);
        screen(tuple.fields());
        return tuple;
    }

    TemplateValue template(JsonParser json) throws IOException {
        return json.hasToken(JsonToken.VALUE_STRING) ? template(json.getText()) : reader.template(json);
    }

    TemplateValue template(String text) {
        TemplateValue template = SnippetReader.template(net, text);
        screen(template.fields());
        return template;
    }

    Code code(String text) {
        requireEval();
        return SnippetReader.code(net, text);
    }

    void requireEval() {
        settings.require(GatewaySettings.Permission.EVAL, "code");
    }

    private void screen(List<Object> fields) {
        if (Values.holdsCode(fields)) {
            requireEval();
        }
    }
}
