package org.klaim.net.internal.http.exchange;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.vertx.core.http.HttpServerResponse;
import java.io.IOException;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.text.TextEscapes;
import org.slf4j.LoggerFactory;

/** A request that fails, and the {@code application/problem+json} answer that says why. */
public final class HttpProblem extends RuntimeException {
    public static final int BAD_REQUEST = 400;
    public static final int UNAUTHORIZED = 401;
    public static final int FORBIDDEN = 403;
    public static final int NOT_FOUND = 404;
    public static final int WRONG_METHOD = 405;
    public static final int CONFLICT = 409;
    public static final int TOO_LARGE = 413;
    public static final int KEY_REUSED = 422;
    public static final int UPGRADE_REQUIRED = 426;
    public static final int INTERNAL = 500;
    public static final int UNAVAILABLE = 503;

    private static final int LONGEST_DETAIL = 1_000;

    private final int status;

    public HttpProblem(int status, @Nullable String detail) {
        super(TextEscapes.clipped(String.valueOf(detail), LONGEST_DETAIL), null, false, false);
        this.status = status;
    }

    public static HttpProblem of(Throwable error) {
        return switch (error) {
            case HttpProblem problem -> problem;
            case CompletionException wrapper when wrapper.getCause() != null -> of(wrapper.getCause());
            case LimitException limit -> new HttpProblem(TOO_LARGE, limit.getMessage());
            case StreamConstraintsException limit -> new HttpProblem(TOO_LARGE, limit.getOriginalMessage());
            case JsonEOFException unused -> new HttpProblem(BAD_REQUEST, "the body is not valid JSON: it is cut short");
            case JsonProcessingException json ->
                new HttpProblem(BAD_REQUEST, "the body is not valid JSON: " + json.getOriginalMessage());
            case IOException encoding ->
                new HttpProblem(BAD_REQUEST, "the body is not valid JSON: " + encoding.getMessage());
            case IllegalArgumentException reused
            when ActionResult.KEY_REUSED.reason().equals(reused.getMessage()) ->
                new HttpProblem(KEY_REUSED, reused.getMessage());
            case IllegalArgumentException bad -> new HttpProblem(BAD_REQUEST, bad.getMessage());
            case IllegalStateException closed -> new HttpProblem(UNAVAILABLE, closed.getMessage());
            default -> {
                LoggerFactory.getLogger(HttpProblem.class).error("An HTTP request failed", error);
                yield new HttpProblem(INTERNAL, "internal error; the host's log has more");
            }
        };
    }

    public int status() {
        return status;
    }

    public void send(HttpServerResponse response) {
        if (response.closed() || response.headWritten()) {
            return;
        }
        if (status == UNAUTHORIZED) {
            response.putHeader("WWW-Authenticate", "Bearer");
        }
        response.setStatusCode(status).putHeader("Content-Type", "application/problem+json");
        response.end(JsonStreams.text(json -> {
            json.writeStartObject();
            json.writeStringField("title", response.getStatusMessage());
            json.writeNumberField("status", status);
            json.writeStringField("detail", getMessage());
            json.writeEndObject();
        }));
    }
}
