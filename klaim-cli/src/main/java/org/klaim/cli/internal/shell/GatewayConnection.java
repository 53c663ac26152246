package org.klaim.cli.internal.shell;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.json.JsonStreams;
import picocli.CommandLine.Option;

/**
 * The options that say where the gateway is, and the requests to it.
 *
 * <p>{@link HttpURLConnection} is ready in a fraction of the time of the JDK's newer client. Bodies are streamed,
 * because it would otherwise send a request again, unasked, when the connection breaks, and so double a tuple.
 */
final class GatewayConnection {
    private static final String DEFAULT_URL = "http://127.0.0.1:8080";
    private static final int CONNECT_MILLIS = 10_000;

    /** How much longer than its timeout a request may take before the host counts as frozen. */
    private static final long PATIENCE_MILLIS = 30_000;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The gateway of any host. Default: KLAIM_URL, or else " + DEFAULT_URL
                    + ". The token is read from KLAIM_TOKEN.")
    @Nullable
    String url;

    @Option(
            names = "--ca",
            paramLabel = "FILE",
            description = "Trust these PEM certificates for https, instead of the system's. Default: KLAIM_CA.")
    @Nullable
    Path authority;

    /** The host gave no answer, or answered that it cannot serve now. */
    static final class Unavailable extends Exception {
        Unavailable(String message, @Nullable Throwable cause) {
            super(message, cause);
        }
    }

    /**
     * Sends a request, and returns the body of the answer, if it has one.
     *
     * @param body null to GET
     * @throws IllegalArgumentException if the request is refused
     */
    Optional<String> call(Terminal terminal, String path, JsonStreams.@Nullable Content body, long timeoutMillis)
            throws IOException, Unavailable {
        String base = base(terminal);
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(base + path).toURL().openConnection();
        Optional<Path> trusted = Optional.ofNullable(authority)
                .or(() -> terminal.variable("KLAIM_CA").map(Path::of));
        if (connection instanceof HttpsURLConnection https && trusted.isPresent()) {
            https.setSSLSocketFactory(PemTrust.only(trusted.get()));
        }
        connection.setRequestProperty("Authorization", "Bearer " + token(terminal));
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(CONNECT_MILLIS);
        connection.setReadTimeout(timeoutMillis > Integer.MAX_VALUE / 2 ? 0 : (int) (timeoutMillis + PATIENCE_MILLIS));
        byte[] bytes = body == null ? null : JsonStreams.text(body).getBytes(StandardCharsets.UTF_8);
        if (bytes != null) {
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", "application/json");
            connection.setFixedLengthStreamingMode(bytes.length);
        }
        try {
            connection.connect();
        } catch (IOException e) {
            throw new Unavailable("cannot reach " + base + ": " + explain(e), e);
        }
        try {
            if (bytes != null) {
                connection.getOutputStream().write(bytes);
            }
            return answer(connection, base);
        } catch (IOException e) {
            String doubt = bytes == null ? "" : "; the request may or may not have taken effect";
            throw new Unavailable("no answer from " + base + " (" + e.getMessage() + ")" + doubt, e);
        } finally {
            connection.disconnect();
        }
    }

    private static Optional<String> answer(HttpURLConnection connection, String base) throws IOException, Unavailable {
        int status = connection.getResponseCode();
        if (status == HttpURLConnection.HTTP_NO_CONTENT) {
            return Optional.empty();
        } else if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
            throw new IllegalArgumentException(base + " refused the token in KLAIM_TOKEN");
        }
        String type = String.valueOf(connection.getContentType());
        if (status == HttpURLConnection.HTTP_OK && type.startsWith("application/json")) {
            return Optional.of(text(connection.getInputStream()));
        }
        String problem = type.startsWith("application/problem+json")
                ? JsonResponse.parse(text(connection.getErrorStream())).text("detail")
                : base + " answered " + status + ", and not as a Klaim gateway does; check the URL";
        if (status >= HttpURLConnection.HTTP_INTERNAL_ERROR) {
            throw new Unavailable(problem, null);
        }
        throw new IllegalArgumentException(problem);
    }

    private static String text(@Nullable InputStream body) throws IOException {
        return body == null ? "{}" : new String(body.readAllBytes(), StandardCharsets.UTF_8);
    }

    private String base(Terminal terminal) {
        String given = (url != null ? url : terminal.variable("KLAIM_URL").orElse(DEFAULT_URL)).strip();
        // The dashboard's address may be pasted here, and the token in its fragment must not reach a message.
        String base = (given.contains("://") ? given : "http://" + given).replaceFirst("/*(#.*)?$", "");
        if (!base.matches("(?i)https?://([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?(/[\\w./~%-]*)?")) {
            throw new IllegalArgumentException("'" + base + "' is not the URL of a gateway, such as " + DEFAULT_URL);
        }
        return base;
    }

    private static String token(Terminal terminal) {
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
