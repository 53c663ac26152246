package org.klaim.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.Locality;
import org.klaim.Space;
import org.klaim.client.internal.ClientSettings;
import org.klaim.client.internal.ClientSubmitter;
import org.klaim.client.internal.FailoverConnection;
import org.klaim.client.internal.GatewayUrls;
import org.klaim.client.internal.PemTrust;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.api.SpaceHandle;
import org.klaim.internal.value.Loc;

/**
 * A connection to a running net, through the HTTP gateways of its hosts.
 *
 * <pre>{@code
 * try (Client client = Client.connect("http://10.0.0.1:8080,http://10.0.0.2:8080", token)) {
 *     client.space("queue").out("job", 7);
 * }
 * }</pre>
 *
 * <p>A client is no member of the cluster, so it can be slow, freeze or die without holding anyone up. It talks to one
 * host at a time. When that one dies or falls silent, it sends its open calls to the next, and each still takes effect
 * exactly once. While no host answers, calls wait; {@link Space#within} bounds that.
 *
 * <p>Thread-safe: share one client, which pipelines the calls of all threads. An action that the token has no right to
 * fails with a {@link SecurityException}. Futures complete on the client's own thread, so callbacks must not block.
 */
public final class Client implements AutoCloseable {
    private final FailoverConnection connection;

    private Client(FailoverConnection connection) {
        this.connection = connection;
    }

    /** {@return a client with the default settings} See {@link Builder#connect(List, String)}. */
    public static Client connect(List<URI> urls, String token) throws IOException {
        return builder().connect(urls, token);
    }

    /** {@return a client with the default settings, for URLs that are separated by commas} */
    public static Client connect(String urls, String token) throws IOException {
        return builder().connect(urls, token);
    }

    /** {@return a way to connect with other settings} */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * {@return the space of a node, as a process at that node sees it}
     *
     * @throws IllegalArgumentException if the net had no such node when the client connected, suggesting the nearest
     */
    public Space space(String node) {
        Loc self = connection.net().locality(node);
        return new SpaceHandle(new ClientSubmitter(connection, self), self);
    }

    /** {@return a node as a value, for the tuples of this client} */
    public Locality locality(String node) {
        return (Locality) PublicTypeConverter.export(connection.net().locality(node));
    }

    /**
     * Fails pending and later calls, ends the client's holds, and gives back its claims at no cost of an attempt. It
     * waits up to two seconds for a host to confirm that, and leaves no thread behind.
     */
    @Override
    public void close() {
        connection.close();
    }

    /** The settings of a client. Not thread-safe. */
    public static final class Builder {
        private static final Duration SHORTEST_FAILURE_TIMEOUT = Duration.ofMillis(500);

        private Duration failureTimeout = Duration.ofSeconds(2);
        private @Nullable Path certificates;

        private Builder() {}

        /** {@return this builder} For {@code https}, trusts the certificates of a PEM file instead of the JVM's. */
        public Builder trust(Path certificates) {
            this.certificates = requireNonNull(certificates, "certificates");
            return this;
        }

        /** {@return this builder} Leaves a host that is silent for this long: 2 s by default, and at least 500 ms. */
        public Builder failureTimeout(Duration timeout) {
            if (timeout.compareTo(SHORTEST_FAILURE_TIMEOUT) < 0) {
                throw new IllegalArgumentException("the failure timeout must be at least 500 ms, not " + timeout);
            }
            failureTimeout = timeout;
            return this;
        }

        /** {@return a client, for URLs that are separated by commas} */
        public Client connect(String urls, String token) throws IOException {
            return connect(GatewayUrls.parse(urls), token);
        }

        /**
         * {@return a client that is connected to the first of the gateways that answers}
         *
         * @param urls gateways of one cluster, such as {@code http://10.0.0.1:8080}
         * @throws IOException if none answers, with the reason for each
         * @throws SecurityException if the token is refused
         */
        public Client connect(List<URI> urls, String token) throws IOException {
            ClientSettings settings = new ClientSettings(
                    urls.stream().map(url -> GatewayUrls.one(url.toString())).toList(),
                    requireNonNull(token, "token").strip(),
                    (int) Math.min(failureTimeout.toMillis(), Integer.MAX_VALUE),
                    certificates == null ? null : PemTrust.only(certificates));
            return new Client(FailoverConnection.open(settings));
        }
    }
}
