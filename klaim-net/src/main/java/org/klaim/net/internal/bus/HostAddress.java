package org.klaim.net.internal.bus;

import java.net.InetAddress;
import java.net.UnknownHostException;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/** Where a host listens. */
public record HostAddress(String host, int port) {
    public static final int HIGHEST_PORT = 65_535;

    /** Reads {@code HOST:PORT}, with an IPv6 address in brackets. */
    public static HostAddress parse(String text) {
        int colon = text.lastIndexOf(':');
        try {
            int port = Integer.parseInt(text.substring(colon + 1));
            if (colon > 0 && port > 0 && port <= HIGHEST_PORT && text.indexOf('/') < 0) {
                boolean bracketed = text.charAt(0) == '[' && text.charAt(colon - 1) == ']';
                return new HostAddress(bracketed ? text.substring(1, colon - 1) : text.substring(0, colon), port);
            }
        } catch (NumberFormatException expected) {
            // The message below says it all.
        }
        throw new IllegalArgumentException("a host's address is HOST:PORT, as in 127.0.0.1:5701, not '" + text + "'");
    }

    public void write(WireEncoder out) {
        out.text(host);
        out.number(port);
    }

    public static HostAddress read(WireDecoder in) {
        return new HostAddress(in.text(), in.below(HIGHEST_PORT + 1));
    }

    /** This address in numbers, as hosts name themselves. It may block. */
    public HostAddress resolved() throws UnknownHostException {
        return new HostAddress(InetAddress.getByName(host).getHostAddress(), port);
    }

    @Override
    public String toString() {
        return (host.indexOf(':') < 0 ? host : "[" + host + "]") + ":" + port;
    }
}
