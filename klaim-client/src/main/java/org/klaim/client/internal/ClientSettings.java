package org.klaim.client.internal;

import java.net.URI;
import java.util.List;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Where a client connects, and how.
 *
 * @param failureMillis how long a host may be silent
 * @param tls null for the JVM's default
 */
public record ClientSettings(
        List<URI> urls,
        String token,
        int failureMillis,
        @Nullable SSLSocketFactory tls) {
    public ClientSettings {
        if (urls.isEmpty()) {
            throw new IllegalArgumentException("give the URL of at least one gateway, such as " + GatewayUrls.EXAMPLE);
        }
        if (!token.matches("[!-~]+")) {
            throw new IllegalArgumentException("the token must be printable ASCII without spaces, and not empty");
        }
    }

    /** Leaves the token out. */
    @Override
    public String toString() {
        return urls.toString();
    }
}
