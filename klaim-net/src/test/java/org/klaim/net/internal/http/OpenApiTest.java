package org.klaim.net.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.SingleHostServices;

/** Holds the OpenAPI document against the routes that are really there. */
class OpenApiTest {
    private static final List<String> UNLISTED =
            List.of("HEAD /healthz", "HEAD /readyz", "GET /", "GET /dashboard.css", "GET /dashboard.js");
    private static final List<String> NOT_JSON = List.of(
            "/v1/events", "/v1/stream", "/v1/nodes/{node}/watch", "/v1/nodes/{node}/messages", "/v1/nodes/{node}/load");

    private final GatewayFixture fixture =
            GatewayFixture.with(http -> http.allowEval().allowFaults());
    private final JsonObject document = fixture.get("/v1/openapi.json").json();
    private final JsonObject paths = document.getJsonObject("paths");

    @AfterEach
    void stop() {
        fixture.close();
    }

    private String method(String path) {
        return paths.getJsonObject(path).fieldNames().iterator().next();
    }

    private JsonObject at(JsonObject start, String... names) {
        JsonObject here = start;
        for (String name : names) {
            here = here.getJsonObject(name);
            String reference = here.getString("$ref");
            here = reference == null
                    ? here
                    : at(document, reference.substring(2).split("/", -1));
        }
        return here;
    }

    private static String concrete(String path) {
        return path.replace("{node}", "a").replace("{id}", "0-0-1");
    }

    @Test
    void everyRouteIsDescribedAndNoOther() {
        Stream<String> described = paths.fieldNames().stream()
                .flatMap(path -> paths.getJsonObject(path).fieldNames().stream()
                        .map(method -> method.toUpperCase(Locale.ROOT) + " " + path));

        try (LiveEngine engine = SingleHostServices.start(
                        PublicTypeConverter.spec(GatewayFixture.TWO_NODES), null, new EngineSettings(0, node -> true));
                Gateway gateway = Gateway.alone(engine, GatewaySettings.on(0, "t"))) {
            assertThat(gateway.router().getRoutes().stream()
                            .filter(route -> route.getPath() != null)
                            .map(route -> route.methods().iterator().next() + " "
                                    + route.getPath().replaceAll(":(\\w+)", "{$1}")))
                    .containsExactlyInAnyOrderElementsOf(
                            Stream.concat(described, UNLISTED.stream()).toList());
        }
    }

    @Test
    void everyRouteButTheHealthCheckNeedsTheToken() {
        for (String path : paths.fieldNames()) {
            HttpRequest.Builder anonymous = HttpRequest.newBuilder(URI.create(fixture.address + concrete(path)))
                    .method(method(path).toUpperCase(Locale.ROOT), HttpRequest.BodyPublishers.noBody());

            assertThat(fixture.send(anonymous).join().status())
                    .as(path)
                    .isEqualTo(List.of("/healthz", "/readyz").contains(path) ? 200 : 401);
        }
    }

    @Test
    void theDescribedKeysAreAcceptedAndAnsweredAsDescribed() throws InterruptedException {
        JsonObject examples = new JsonObject("""
                {"tuple": [1], "template": [1], "unless": [2], "tuples": [], "code": "{ }", "fault": "heal", "reason": "",
                 "to": "true", "timeout_ms": 1000, "lease_ms": 60000, "ttl_ms": 60000, "delay_ms": 0}""");
        for (String path : paths.fieldNames().stream()
                .filter(path -> !NOT_JSON.contains(path))
                .toList()) {
            fixture.host.space("a").out(1);
            JsonObject operation = at(paths, path, method(path));
            GatewayFixture.Answer answer;
            if (method(path).equals("post")) {
                JsonObject body = new JsonObject();
                at(operation, "requestBody", "content", "application/json", "schema", "properties")
                        .fieldNames()
                        .forEach(key -> body.put(key, examples.getValue(key)));
                if (body.containsKey("tuple")) {
                    body.remove("tuples");
                }
                answer = fixture.post(concrete(path).substring("/v1/".length()), body.encode());
            } else {
                answer = fixture.get(concrete(path));
            }

            assertThat(answer.status()).as(path).isIn(200, 204, 409);
            JsonObject response = at(operation, "responses", String.valueOf(answer.status()));
            if (answer.type().endsWith("json")) {
                assertFits(answer.json(), at(response, "content", answer.type(), "schema"));
            }
        }
    }

    private void assertFits(Object value, JsonObject schema) {
        if (value instanceof JsonObject object && schema.containsKey("properties")) {
            assertThat(object.fieldNames())
                    .isSubsetOf(at(schema, "properties").fieldNames())
                    .containsAll(schema.getJsonArray("required").stream()
                            .map(String::valueOf)
                            .toList());
            object.fieldNames().forEach(key -> assertFits(object.getValue(key), at(schema, "properties", key)));
        } else if (value instanceof JsonArray array) {
            array.forEach(item -> assertFits(item, at(schema, "items")));
        }
    }
}
