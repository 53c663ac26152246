package org.klaim.cli.internal.options;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.net.internal.http.GatewaySettings;
import org.klaim.net.internal.http.access.BearerToken;
import org.klaim.net.internal.http.access.HostPermission;
import picocli.CommandLine.Option;

/** The options of a command that can serve the gateway and the dashboard. Without {@code --http} they load no server. */
public final class HttpOptions {
    @Option(
            names = "--http",
            paramLabel = "[ADDRESS:]PORT",
            description =
                    "Serve the HTTP gateway and the dashboard; port 0 picks a free one. The token is KLAIM_TOKEN, or is made up and printed.")
    @Nullable
    String listen;

    @Option(
            names = "--allow",
            paramLabel = "eval,faults",
            split = ",",
            hideParamSyntax = true,
            description = "Let HTTP clients send code, inject faults, or both.")
    List<String> allow = new ArrayList<>();

    @Option(names = "--http-cert", paramLabel = "FILE", description = "Serve HTTPS with this PEM certificate chain.")
    @Nullable
    Path certificate;

    @Option(names = "--http-key", paramLabel = "FILE", description = "The PEM key of that certificate.")
    @Nullable
    Path key;

    @Option(names = "--http-max-body", paramLabel = "BYTES", description = "The largest request body. Default: 32 MiB.")
    int mostBodyBytes = GatewaySettings.DEFAULT_BODY_BYTES;

    @Option(
            names = "--http-max-waiting",
            paramLabel = "N",
            description = "The most requests that wait for a tuple. Default: 10000.")
    int mostWaiting = GatewaySettings.DEFAULT_WAITING;

    @Option(
            names = "--http-idle-timeout",
            paramLabel = "DURATION",
            converter = DurationConverter.class,
            description = "Close a connection that is idle for this long. Default: 1m.")
    Duration idleTimeout = Duration.ofSeconds(GatewaySettings.DEFAULT_IDLE_SECONDS);

    @Option(
            names = "--tokens",
            paramLabel = "FILE",
            description =
                    "Also accept the tokens of this JSON file, each with its own rights. It is read again when it changes.")
    @Nullable
    Path tokenFile;

    private @Nullable String madeUpToken;

    /**
     * What the options ask for; nothing without {@code --http}.
     *
     * @throws IllegalArgumentException if they make no sense
     */
    public Optional<GatewaySettings> settings(Terminal terminal) {
        if (listen == null) {
            if (!allow.isEmpty() || certificate != null || key != null || tokenFile != null) {
                throw new IllegalArgumentException("--tokens, --allow, --http-cert and --http-key need --http PORT");
            }
            return Optional.empty();
        }
        if (!listen.matches("(.+:)?\\d{1,9}")) {
            throw new IllegalArgumentException(
                    "--http takes a port, or an address and a port as in 10.0.0.5:8080, not '" + listen + "'");
        }
        int colon = listen.lastIndexOf(':');
        GatewaySettings settings = GatewaySettings.on(Integer.parseInt(listen.substring(colon + 1)), token(terminal))
                .withLimits(mostBodyBytes, mostWaiting)
                .withIdleTimeout(idleTimeout);
        if (tokenFile != null) {
            settings = settings.withTokenFile(tokenFile);
        }
        if (colon >= 0) {
            settings = settings.withAddress(listen.substring(0, colon));
        }
        if (certificate != null && key != null) {
            settings = settings.withIdentity(new GatewaySettings.Identity(certificate, key));
        } else if (certificate != null || key != null) {
            throw new IllegalArgumentException("HTTPS needs both --http-cert and --http-key");
        }
        for (String word : allow) {
            settings = settings.allowing(permission(word.strip()));
        }
        return Optional.of(settings);
    }

    /** Tells the user where the gateway is. A token is shown only if it was made up here. */
    public void announce(Terminal terminal, URI address) {
        if (madeUpToken == null) {
            terminal.note("Dashboard: " + address + "/");
        } else {
            terminal.note("Dashboard: " + address + "/#token=" + madeUpToken);
            terminal.note("For other shells: export KLAIM_URL=" + address + " KLAIM_TOKEN=" + madeUpToken);
        }
    }

    /** The arguments that make another command serve in the same way. */
    public List<String> arguments() {
        if (listen == null) {
            return List.of();
        }
        List<String> arguments = new ArrayList<>(
                List.of("--http=" + listen, "--http-max-body=" + mostBodyBytes, "--http-max-waiting=" + mostWaiting));
        arguments.add("--http-idle-timeout=" + Math.max(1, idleTimeout.toMillis()) + "ms");
        if (tokenFile != null) {
            arguments.add("--tokens=" + tokenFile);
        }
        allow.forEach(word -> arguments.add("--allow=" + word));
        if (certificate != null) {
            arguments.addAll(List.of("--http-cert=" + certificate, "--http-key=" + key));
        }
        return arguments;
    }

    /** The token that is given, or else the one that is made up. */
    public String token(Terminal terminal) {
        Optional<String> given = terminal.variable("KLAIM_TOKEN");
        if (given.isPresent()) {
            return given.get().strip();
        }
        if (madeUpToken == null) {
            madeUpToken = BearerToken.random();
        }
        return madeUpToken;
    }

    private static HostPermission permission(String word) {
        return Arrays.stream(HostPermission.values())
                .filter(permission -> permission.toString().equals(word))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("--allow takes eval, faults or both, not '" + word + "'"));
    }
}
