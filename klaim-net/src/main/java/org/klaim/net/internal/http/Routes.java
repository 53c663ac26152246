package org.klaim.net.internal.http;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.web.WebAssets;

/** The table of routes, which {@code openapi.json} describes, and what all their answers share. */
final class Routes {
    private static final String PAGE_POLICY =
            "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final Router router;

    Routes(Router router, BearerToken token, ActionRoutes actions, ViewRoutes views) {
        this.router = router;
        router.route().handler(request -> {
            request.response()
                    .putHeader("Cache-Control", "no-store")
                    .putHeader("X-Content-Type-Options", "nosniff")
                    .putHeader("Content-Security-Policy", PAGE_POLICY);
            request.next();
        });
        addOpenRoutes();
        router.route().handler(request -> {
            if (token.admits(request.request().getHeader("Authorization"))) {
                request.next();
            } else {
                request.fail(new HttpProblem(
                        HttpProblem.UNAUTHORIZED, "send the host's token as 'Authorization: Bearer TOKEN'"));
            }
        });
        addGuardedRoutes(actions, views);
        refuse(HttpProblem.BAD_REQUEST, "the path or the query is malformed");
        refuse(HttpProblem.NOT_FOUND, "there is no such route; /v1/openapi.json lists them");
        refuse(HttpProblem.WRONG_METHOD, "this route takes another method; /v1/openapi.json says which");
        router.errorHandler(
                HttpProblem.INTERNAL,
                request -> HttpProblem.of(requireNonNull(request.failure())).send(request.response()));
    }

    private void addOpenRoutes() {
        get("/healthz", request -> json(request.response(), "{\"status\":\"ok\"}"));
        file("/", "text/html", own("dashboard.html"));
        file("/dashboard.css", "text/css", WebAssets.shared("klaim.css") + own("dashboard.css"));
        String scripts = String.join(
                "\n",
                WebAssets.d3(),
                WebAssets.shared("topology.js"),
                own("api.js"),
                own("panels.js"),
                own("dashboard.js"));
        file("/dashboard.js", "text/javascript", scripts);
    }

    private void addGuardedRoutes(ActionRoutes actions, ViewRoutes views) {
        post("/v1/nodes/:node/out", actions::out);
        for (Action.Verb verb : List.of(Action.Verb.IN, Action.Verb.READ, Action.Verb.INALL, Action.Verb.READALL)) {
            post("/v1/nodes/:node/" + verb, request -> actions.query(request, verb));
        }
        post("/v1/nodes/:node/claim", actions::claim);
        post("/v1/nodes/:node/eval", actions::eval);
        for (Action.Settlement how : Action.Settlement.values()) {
            post("/v1/claims/:id/" + how.name().toLowerCase(Locale.ROOT), request -> actions.settle(request, how));
        }
        post("/v1/faults", actions::fault);
        get("/v1/nodes/:node/tuples", views::tuples);
        get("/v1/net", views::net);
        get("/v1/events", views::events);
        get("/metrics", views::metrics);
        file("/v1/openapi.json", "application/json", own("openapi.json"));
    }

    static Loc node(RoutingContext request, NetSpec net) {
        try {
            return net.locality(requireNonNull(request.pathParam("node")));
        } catch (IllegalArgumentException unknown) {
            throw new HttpProblem(HttpProblem.NOT_FOUND, unknown.getMessage());
        }
    }

    static Future<Void> json(HttpServerResponse response, String text) {
        return response.putHeader("Content-Type", "application/json").end(text);
    }

    static Future<Void> noContent(HttpServerResponse response) {
        return response.setStatusCode(204).end();
    }

    private static String own(String name) {
        return WebAssets.beside(Routes.class, name);
    }

    private void file(String path, String type, String text) {
        get(
                path,
                request -> request.response()
                        .putHeader("Content-Type", type + "; charset=utf-8")
                        .end(text));
    }

    private void get(String path, Function<RoutingContext, Future<?>> handler) {
        add(HttpMethod.GET, path, handler);
    }

    private void post(String path, Function<RoutingContext, Future<?>> handler) {
        add(HttpMethod.POST, path, handler);
    }

    private void add(HttpMethod method, String path, Function<RoutingContext, Future<?>> handler) {
        router.route(method, path)
                .handler(request -> handler.apply(request).onFailure(error -> {
                    if (!request.response().closed() && !request.response().ended()) {
                        request.fail(HttpProblem.INTERNAL, error);
                    }
                }));
    }

    private void refuse(int status, String detail) {
        router.errorHandler(status, request -> new HttpProblem(status, detail).send(request.response()));
    }
}
