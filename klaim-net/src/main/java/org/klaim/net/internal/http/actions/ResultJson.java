package org.klaim.net.internal.http.actions;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.json.JsonValueWriter;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** The JSON body with which the gateway answers an action. */
final class ResultJson {
    private ResultJson() {}

    /** Null for a result that has no body. */
    static JsonStreams.@Nullable Content of(Action.Directed action, ActionResult result) {
        Loc node = action.target();
        return switch (result) {
            case ActionResult.Found found
            when action instanceof Action.ReadAttributes ->
                object(json -> JsonValueWriter.attributes(json, Attributes.fromTuple(found.tupleValue())));
            case ActionResult.Found found -> object(json -> tuple(json, found.tupleValue()));
            case ActionResult.Leased leased ->
                object(json -> {
                    tuple(json, leased.tupleValue());
                    json.writeStringField("claim", new LeaseId(node, leased.claim()).toString());
                    json.writeNumberField("attempt", leased.attempt());
                });
            case ActionResult.Held held ->
                object(json -> {
                    json.writeStringField("hold", new LeaseId(node, held.lease()).toString());
                    json.writeNumberField("fence", held.fence());
                });
            case ActionResult.FoundAll all ->
                object(json -> {
                    json.writeFieldName("tuples");
                    JsonValueWriter.tuples(
                            json,
                            all.matches().stream()
                                    .map(ActionResult.Found::tupleValue)
                                    .toList());
                });
            default -> null;
        };
    }

    private static JsonStreams.Content object(JsonStreams.Content members) {
        return json -> {
            json.writeStartObject();
            members.writeTo(json);
            json.writeEndObject();
        };
    }

    private static void tuple(JsonGenerator json, TupleValue tuple) throws IOException {
        json.writeFieldName("tuple");
        JsonValueWriter.tuple(json, tuple);
    }
}
