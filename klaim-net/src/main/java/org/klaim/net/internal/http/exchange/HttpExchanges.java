package org.klaim.net.internal.http.exchange;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/** Helpers that read the common parts of a request and write the common answers. */
public final class HttpExchanges {
    private static final CharSequence JSON = HttpHeaders.createOptimized("application/json");

    private HttpExchanges() {}

    /** The locality that the request's path names. */
    public static Loc node(RoutingContext request, NetSpec net) {
        try {
            return net.locality(requireNonNull(request.pathParam("node")));
        } catch (IllegalArgumentException unknown) {
            throw new HttpProblem(HttpProblem.NOT_FOUND, unknown.getMessage());
        }
    }

    public static Future<Void> json(HttpServerResponse response, String text) {
        return response.putHeader(HttpHeaders.CONTENT_TYPE, JSON).end(text);
    }

    public static Future<Void> noContent(HttpServerResponse response) {
        return response.setStatusCode(204).end();
    }
}
