package org.klaim.net;

import java.nio.file.Path;
import java.time.Duration;
import org.klaim.net.internal.http.GatewaySettings;
import org.klaim.net.internal.http.access.HostPermission;

/**
 * How a {@link Host} opens its net to HTTP clients and serves the dashboard. Immutable: each method gives a new one.
 *
 * <pre>{@code
 * Host.builder().http(Http.on(8080, token).allowFaults()).start(net)
 * }</pre>
 */
public final class Http {
    final GatewaySettings settings;

    private Http(GatewaySettings settings) {
        this.settings = settings;
    }

    /**
     * {@return plain HTTP on a port of the host's address, which is loopback unless the host is bound to another}
     *
     * @param port 0 for any free one; {@link Host#httpAddress} tells which
     * @param token what clients must send as their bearer token: printable ASCII without spaces
     */
    public static Http on(int port, String token) {
        return new Http(GatewaySettings.on(port, token));
    }

    /** {@return settings that listen on another address} Off loopback that needs {@link #tls}, or a trusted network. */
    public Http bind(String address) {
        return new Http(settings.withAddress(address));
    }

    /** {@return settings for HTTPS, from a PEM certificate chain and its unencrypted PEM key} */
    public Http tls(Path certificate, Path key) {
        return new Http(settings.withIdentity(new GatewaySettings.Identity(certificate, key)));
    }

    /**
     * {@return settings that also accept the tokens of a JSON file, each with its own rights} The file is read again
     * when it changes, and a bad one leaves the old rights in force.
     */
    public Http tokens(Path file) {
        return new Http(settings.withTokenFile(file));
    }

    /** {@return settings that close a connection once it has been idle for this long, which is a minute by default} */
    public Http idleTimeout(Duration timeout) {
        return new Http(settings.withIdleTimeout(timeout));
    }

    /** {@return settings that let clients start processes and send code in tuples} */
    public Http allowEval() {
        return new Http(settings.allowing(HostPermission.EVAL));
    }

    /** {@return settings that let clients inject faults} */
    public Http allowFaults() {
        return new Http(settings.allowing(HostPermission.FAULTS));
    }

    /** {@return settings with another limit on the size of a request's body, which is 32 MiB by default} */
    public Http maxBodyBytes(int bytes) {
        return new Http(settings.withLimits(bytes, settings.bounds().waiting()));
    }

    /** {@return settings with another limit on the requests that wait for a tuple, which is 10,000 by default} */
    public Http maxWaiting(int requests) {
        return new Http(settings.withLimits(settings.bounds().bodyBytes(), requests));
    }
}
