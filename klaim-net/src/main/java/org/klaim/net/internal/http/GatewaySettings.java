package org.klaim.net.internal.http;

import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.net.internal.http.access.BearerToken;
import org.klaim.net.internal.http.access.HostPermission;

/**
 * How a {@link Gateway} listens and what it lets clients do.
 *
 * @param address null for that of the host
 * @param identity null for plain HTTP
 */
public record GatewaySettings(
        @Nullable String address, int port, @Nullable Identity identity, Access access, Bounds bounds) {
    public static final int DEFAULT_BODY_BYTES = 32 << 20;
    public static final int DEFAULT_WAITING = 10_000;
    public static final int DEFAULT_IDLE_SECONDS = 60;

    /** The PEM files of HTTPS. */
    public record Identity(Path certificate, Path key) {}

    /** The main token, the file of further tokens if there is one, and what the host allows at all. */
    public record Access(BearerToken token, @Nullable Path tokenFile, Set<HostPermission> allowed) {}

    /** The limits on a body, on the requests that wait, and on how long a connection may stay idle. */
    public record Bounds(int bodyBytes, int waiting, Duration idle) {
        public Bounds {
            if (bodyBytes < 1 || waiting < 1) {
                throw new IllegalArgumentException(
                        "the limits on HTTP bodies and on waiting requests must be at least 1");
            }
            if (!idle.isPositive()) {
                throw new IllegalArgumentException("the HTTP idle timeout must be longer than 0");
            }
        }
    }

    public GatewaySettings {
        if (port < 0 || port > 65_535) {
            throw new IllegalArgumentException("the HTTP port must be from 0 to 65535, not " + port);
        }
    }

    public static GatewaySettings on(int port, String token) {
        return new GatewaySettings(
                null,
                port,
                null,
                new Access(BearerToken.of(token), null, Set.of()),
                new Bounds(DEFAULT_BODY_BYTES, DEFAULT_WAITING, Duration.ofSeconds(DEFAULT_IDLE_SECONDS)));
    }

    public GatewaySettings withAddress(String other) {
        return new GatewaySettings(other, port, identity, access, bounds);
    }

    public GatewaySettings withIdentity(Identity other) {
        return new GatewaySettings(address, port, other, access, bounds);
    }

    public GatewaySettings withTokenFile(Path file) {
        return new GatewaySettings(address, port, identity, new Access(access.token(), file, access.allowed()), bounds);
    }

    public GatewaySettings allowing(HostPermission permission) {
        Set<HostPermission> more = EnumSet.of(permission);
        more.addAll(access.allowed());
        return new GatewaySettings(
                address, port, identity, new Access(access.token(), access.tokenFile(), more), bounds);
    }

    public GatewaySettings withLimits(int bodyBytes, int waiting) {
        return new GatewaySettings(address, port, identity, access, new Bounds(bodyBytes, waiting, bounds.idle()));
    }

    public GatewaySettings withIdleTimeout(Duration idle) {
        return new GatewaySettings(
                address, port, identity, access, new Bounds(bounds.bodyBytes(), bounds.waiting(), idle));
    }
}
