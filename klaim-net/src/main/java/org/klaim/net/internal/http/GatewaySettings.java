package org.klaim.net.internal.http;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link Gateway} listens and what it lets clients do.
 *
 * @param address null for that of the host
 * @param identity null for plain HTTP
 */
public record GatewaySettings(
        @Nullable String address,
        int port,
        BearerToken token,
        @Nullable Identity identity,
        Set<Permission> allowed,
        int mostBodyBytes,
        int mostWaiting) {
    public static final int DEFAULT_BODY_BYTES = 32 << 20;
    public static final int DEFAULT_WAITING = 10_000;

    /** What a token alone does not entitle a client to. */
    public enum Permission {
        EVAL,
        FAULTS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The PEM files of HTTPS. */
    public record Identity(Path certificate, Path key) {}

    public GatewaySettings {
        if (port < 0 || port > 65_535) {
            throw new IllegalArgumentException("the HTTP port must be from 0 to 65535, not " + port);
        }
        if (mostBodyBytes < 1 || mostWaiting < 1) {
            throw new IllegalArgumentException("the limits on HTTP bodies and on waiting requests must be at least 1");
        }
    }

    public static GatewaySettings on(int port, String token) {
        return new GatewaySettings(
                null, port, new BearerToken(token), null, Set.of(), DEFAULT_BODY_BYTES, DEFAULT_WAITING);
    }

    public GatewaySettings withAddress(String other) {
        return new GatewaySettings(other, port, token, identity, allowed, mostBodyBytes, mostWaiting);
    }

    public GatewaySettings withIdentity(Identity other) {
        return new GatewaySettings(address, port, token, other, allowed, mostBodyBytes, mostWaiting);
    }

    public GatewaySettings allowing(Permission permission) {
        Set<Permission> more = EnumSet.of(permission);
        more.addAll(allowed);
        return new GatewaySettings(address, port, token, identity, more, mostBodyBytes, mostWaiting);
    }

    public GatewaySettings withLimits(int bodyBytes, int waiting) {
        return new GatewaySettings(address, port, token, identity, allowed, bodyBytes, waiting);
    }

    void require(Permission permission, String what) {
        if (!allowed.contains(permission)) {
            throw new HttpProblem(
                    HttpProblem.FORBIDDEN,
                    "this host takes no " + what + " over HTTP; start it with --allow " + permission);
        }
    }
}
