package org.klaim.cli.internal.shell;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.client.internal.GatewayUrls;
import org.klaim.client.internal.PemTrust;
import org.klaim.internal.json.JsonStreams;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Option;

/**
 * The options that say where the gateways are, and the HTTP requests to them.
 *
 * <p>{@link HttpURLConnection} is ready in a fraction of the time of the JDK's newer client. Bodies are streamed,
 * because it would otherwise send a request again, unasked, when the connection breaks, and so double a tuple.
 */
final class GatewayConnection {
    private static final int CONNECT_MILLIS = 10_000;
    private static final long RETRY_PAUSE_MILLIS = 250;

    /** How much longer than its timeout a request may take before the host counts as frozen. */
    private static final long GRACE_MILLIS = 30_000;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The gateway of any host, or several with commas. Default: KLAIM_URL, or else "
                    + GatewayUrls.EXAMPLE + ". The token is read from KLAIM_TOKEN.")
    @Nullable
    String url;

    @Option(
            names = "--ca",
            paramLabel = "FILE",
            description = "Trust these PEM certificates for https, instead of the system's. Default: KLAIM_CA.")
    @Nullable
    Path authority;

    private final Terminal terminal;

    /** The position of the URL to try first. */
    private int current;

    private boolean hasBeenAnswered;

    /** The host gave no answer, or answered that it cannot serve now. */
    static final class Unavailable extends Exception {
        Unavailable(String message, @Nullable Throwable cause) {
            super(message, cause);
        }
    }

    /** The host refused the request, which has had no effect. */
    static final class Refused extends IllegalArgumentException {
        final int status;

        Refused(int status, String message) {
            super(message);
            this.status = status;
        }
    }

    private record Request(
            String path, @Nullable String body, @Nullable String idempotencyKey, long answerMillis) {}

    GatewayConnection(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Whether any request has succeeded, which shows that the URL and the token are right. */
    boolean hasBeenAnswered() {
        return hasBeenAnswered;
    }

    void requireOneUrl(String why) {
        if (urls().size() > 1) {
            throw new IllegalArgumentException(why + "; give --url with one gateway");
        }
    }

    static String nodePath(String node, String route) {
        return "/v1/nodes/" + encode(node) + "/" + route;
    }

    static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    /**
     * Sends a request once, and returns the body of the answer, if it has one.
     *
     * @param body null to GET
     */
    Optional<String> call(String path, JsonStreams.@Nullable Content body, long timeoutMillis)
            throws IOException, Unavailable {

        long answerMillis = timeoutMillis > Integer.MAX_VALUE / 2 ? 0 : timeoutMillis + GRACE_MILLIS;
        return call(new Request(path, body == null ? null : JsonStreams.text(body), null, answerMillis));
    }

    /**
     * Posts under an idempotency key, and repeats that on the next gateway while none answers, for about as long as given.
     * The first request of a command is not repeated after a failure, which more likely means a wrong URL.
     *
     * @param answerMillis how long to wait for each answer
     */
    Optional<String> postWithRetries(String path, String body, long answerMillis, Duration retryFor)
            throws IOException, Unavailable, InterruptedException {
        Request request = new Request(path, body, UUID.randomUUID().toString(), answerMillis);
        long start = System.nanoTime();
        for (int tries = 1; ; tries++) {
            try {
                return call(request);
            } catch (Unavailable e) {
                if ((!hasBeenAnswered && tries >= urls().size()) || System.nanoTime() - start > retryFor.toNanos()) {
                    throw e;
                }
                current++;
                Thread.sleep(RETRY_PAUSE_MILLIS);
            }
        }
    }

    /** The body of a GET, as it arrives. Reading it fails if the gateway is silent for a minute. */
    InputStream stream(String path, String type) throws IOException, Unavailable {
        HttpURLConnection connection = connect(new Request(path, null, null, 2 * GRACE_MILLIS));
        try {
            requireSuccess(connection, type);
            return connection.getInputStream();
        } catch (IOException e) {
            throw new Unavailable("no answer from " + base() + " (" + e.getMessage() + ")", e);
        }
    }

    private Optional<String> call(Request request) throws IOException, Unavailable {
        HttpURLConnection connection = connect(request);
        try {
            if (request.body() != null) {
                connection.getOutputStream().write(request.body().getBytes(StandardCharsets.UTF_8));
            }
            if (connection.getResponseCode() == HttpURLConnection.HTTP_NO_CONTENT) {
                passOnWarning(connection);
                hasBeenAnswered = true;
                return Optional.empty();
            }
            requireSuccess(connection, "application/json");
            return Optional.of(text(connection.getInputStream()));
        } catch (IOException e) {
            String doubt = request.body() == null ? "" : "; the request may or may not have taken effect";
            throw new Unavailable("no answer from " + base() + " (" + e.getMessage() + ")" + doubt, e);
        } finally {
            connection.disconnect();
        }
    }

    /** Connects to the first gateway that accepts. Nothing has been sent yet, so moving on is safe. */
    private HttpURLConnection connect(Request request) throws IOException, Unavailable {
        List<String> reasons = new ArrayList<>();
        while (true) {
            HttpURLConnection connection = prepare(request);
            try {
                connection.connect();
                return connection;
            } catch (IOException e) {
                reasons.add(base() + ": " + explain(e));
                if (reasons.size() == urls().size()) {
                    throw new Unavailable("cannot reach " + String.join(", nor ", reasons), e);
                }
                current++;
            }
        }
    }

    private HttpURLConnection prepare(Request request) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(base() + request.path()).toURL().openConnection();
        Optional<Path> trusted = Optional.ofNullable(authority)
                .or(() -> terminal.variable("KLAIM_CA").map(Path::of));
        if (connection instanceof HttpsURLConnection https && trusted.isPresent()) {
            https.setSSLSocketFactory(PemTrust.only(trusted.get()));
        }
        connection.setRequestProperty("Authorization", "Bearer " + token());
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(CONNECT_MILLIS);
        connection.setReadTimeout((int) Math.min(request.answerMillis(), Integer.MAX_VALUE));
        if (request.idempotencyKey() != null) {
            connection.setRequestProperty("Idempotency-Key", request.idempotencyKey());
        }
        if (request.body() != null) {
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", "application/json");
            connection.setFixedLengthStreamingMode(request.body().getBytes(StandardCharsets.UTF_8).length);
        }
        return connection;
    }

    private void requireSuccess(HttpURLConnection connection, String expectedType) throws IOException, Unavailable {
        int status = connection.getResponseCode();
        String type = String.valueOf(connection.getContentType());
        if (status == HttpURLConnection.HTTP_OK && type.startsWith(expectedType)) {
            passOnWarning(connection);
            hasBeenAnswered = true;
            return;
        } else if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
            throw new Refused(status, base() + " refused the token in KLAIM_TOKEN");
        }
        String problem = type.startsWith("application/problem+json")
                ? JsonResponse.parse(text(connection.getErrorStream())).text("detail")
                : base() + " answered " + status + ", and not as a Klaim gateway does; check the URL";
        if (status >= HttpURLConnection.HTTP_INTERNAL_ERROR) {
            throw new Unavailable(problem, null);
        }
        throw new Refused(status, problem);
    }

    private void passOnWarning(HttpURLConnection connection) {
        String warning = connection.getHeaderField("Klaim-Warning");
        if (warning != null) {
            terminal.note("klaim: warning: " + TextEscapes.printable(warning));
        }
    }

    private static String text(@Nullable InputStream body) throws IOException {
        return body == null ? "{}" : new String(body.readAllBytes(), StandardCharsets.UTF_8);
    }

    private List<URI> urls() {
        return GatewayUrls.parse(
                url != null ? url : terminal.variable("KLAIM_URL").orElse(GatewayUrls.EXAMPLE));
    }

    private URI base() {
        List<URI> urls = urls();
        return urls.get(Math.floorMod(current, urls.size()));
    }

    private String token() {
        String token = terminal.variable("KLAIM_TOKEN").orElse("").strip();
        if (!token.matches("[!-~]+")) {
            throw new IllegalArgumentException(
                    "set KLAIM_TOKEN to the host's token: the one it was started with, or that it printed");
        }
        return token;
    }

    private static String explain(IOException error) {
        return switch (error) {
            case UnknownHostException unknown -> "no such host";
            case SSLException tls -> "TLS failed (" + tls.getMessage() + "); --ca names the certificate to trust";
            default -> error.getMessage() + "; is a host running there with --http?";
        };
    }
}
