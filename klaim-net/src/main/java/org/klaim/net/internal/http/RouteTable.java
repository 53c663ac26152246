package org.klaim.net.internal.http;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.klaim.internal.model.Action;
import org.klaim.internal.wire.ClientProtocol;
import org.klaim.net.internal.http.access.Principal;
import org.klaim.net.internal.http.access.TokenRegistry;
import org.klaim.net.internal.http.actions.ActionRoutes;
import org.klaim.net.internal.http.cursors.CursorRoutes;
import org.klaim.net.internal.http.exchange.HttpExchanges;
import org.klaim.net.internal.http.exchange.HttpProblem;
import org.klaim.net.internal.http.views.ReplicationRoutes;
import org.klaim.net.internal.http.views.ViewRoutes;
import org.klaim.net.internal.web.WebAssets;

/**
 * Maps each HTTP method and path to its handler. A new route also goes into {@code openapi.json} and into the table of
 * {@code RightsTest}; tests fail until it has.
 */
final class RouteTable {
    private static final String PAGE_POLICY =
            "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final Router router;
    private final TokenRegistry tokens;

    /** Answers a request that has a valid token, after checking that token's rights. */
    interface Handler {
        Future<?> handle(RoutingContext request, Principal client);
    }

    RouteTable(
            Router router,
            TokenRegistry tokens,
            ActionRoutes actions,
            CursorRoutes cursors,
            ViewRoutes views,
            ReplicationRoutes replication,
            Handler clientUpgrade) {
        this.router = router;
        this.tokens = tokens;
        // The router tries routes in order, so the busiest come first.
        addActions(actions);
        get("/v1/nodes/:node/watch", cursors::watch);
        get("/v1/nodes/:node/dump", cursors::dump);
        get("/v1/nodes/:node/messages", cursors::messages);
        get(ClientProtocol.PATH, clientUpgrade);
        addViews(views);
        get("/v1/copy", replication::copy);
        post("/v1/recover", replication::recover);
        addOpenRoutes(replication);
        refuse(HttpProblem.BAD_REQUEST, "the path or the query is malformed");
        refuse(HttpProblem.NOT_FOUND, "there is no such route; /v1/openapi.json lists them");
        refuse(HttpProblem.WRONG_METHOD, "this route takes another method; /v1/openapi.json says which");
        router.errorHandler(
                HttpProblem.INTERNAL,
                request -> HttpProblem.of(requireNonNull(request.failure())).send(request.response()));
    }

    private void addActions(ActionRoutes actions) {
        post("/v1/nodes/:node/out", actions::out);
        for (Action.Verb verb : List.of(Action.Verb.IN, Action.Verb.READ, Action.Verb.INALL, Action.Verb.READALL)) {
            post("/v1/nodes/:node/" + verb, (request, client) -> actions.query(request, client, verb));
        }
        post("/v1/nodes/:node/claim", actions::claim);
        for (Action.Settlement how : Action.Settlement.values()) {
            post(
                    "/v1/claims/:id/" + how.name().toLowerCase(Locale.ROOT),
                    (request, client) -> actions.settle(request, client, how));
        }
        post("/v1/nodes/:node/hold", actions::hold);
        post("/v1/holds/:id/renew", (request, client) -> actions.settle(request, client, Action.Settlement.RENEW));
        post("/v1/holds/:id/release", (request, client) -> actions.settle(request, client, Action.Settlement.RETURN));
        post("/v1/nodes/:node/load", actions::load);
        post("/v1/nodes/:node/eval", actions::eval);
        post("/v1/nodes/:node/send", actions::send);
        get("/v1/nodes/:node/attributes", actions::attributes);
        post("/v1/nodes/:node/attributes", actions::set);
        post("/v1/faults", actions::fault);
    }

    private void addViews(ViewRoutes views) {
        get("/v1/nodes/:node/tuples", views::tuples);
        get("/v1/net", views::net);
        get("/v1/events", views::events);
        get("/metrics", views::metrics);
        String openApi = resource("openapi.json");
        get("/v1/openapi.json", (request, client) -> sendFile(request, "application/json", openApi));
    }

    /** The routes that need no token. */
    private void addOpenRoutes(ReplicationRoutes replication) {
        for (HttpMethod method : List.of(HttpMethod.GET, HttpMethod.HEAD)) {
            add(method, "/healthz", request -> HttpExchanges.json(request.response(), "{\"status\":\"ok\"}"));
            add(method, "/readyz", replication::ready);
        }
        openFile("/", "text/html", resource("dashboard.html"));
        openFile("/dashboard.css", "text/css", WebAssets.shared("klaim.css") + resource("dashboard.css"));
        String scripts = String.join(
                "\n",
                WebAssets.d3(),
                WebAssets.shared("topology.js"),
                resource("api.js"),
                resource("panels.js"),
                resource("dashboard.js"));
        openFile("/dashboard.js", "text/javascript", scripts);
    }

    private static String resource(String name) {
        return WebAssets.beside(RouteTable.class, name);
    }

    private void openFile(String path, String type, String text) {
        add(HttpMethod.GET, path, request -> sendFile(request, type, text));
    }

    private static Future<?> sendFile(RoutingContext request, String type, String text) {
        return request.response()
                .putHeader("Content-Type", type + "; charset=utf-8")
                .end(text);
    }

    private void get(String path, Handler handler) {
        add(HttpMethod.GET, path, request -> handler.handle(request, authenticate(request)));
    }

    private void post(String path, Handler handler) {
        add(HttpMethod.POST, path, request -> handler.handle(request, authenticate(request)));
    }

    private Principal authenticate(RoutingContext request) {
        return tokens.authenticate(request.request().getHeader(HttpHeaders.AUTHORIZATION));
    }

    private void add(HttpMethod method, String path, Function<RoutingContext, Future<?>> handler) {
        router.route(method, path).handler(request -> {
            if (method.equals(HttpMethod.GET)) {
                // No browser caches the answer to a POST, or shows one that needs a token as a page.
                request.response()
                        .putHeader("Cache-Control", "no-store")
                        .putHeader("X-Content-Type-Options", "nosniff")
                        .putHeader("Content-Security-Policy", PAGE_POLICY);
            }
            handler.apply(request).onFailure(error -> {
                if (!request.response().closed() && !request.response().ended()) {
                    request.fail(HttpProblem.INTERNAL, error);
                }
            });
        });
    }

    private void refuse(int status, String detail) {
        router.errorHandler(status, request -> new HttpProblem(status, detail).send(request.response()));
    }
}
