package org.klaim.net.internal.bus;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a host meets the network.
 *
 * @param bind the address of all its sockets
 * @param advertised the address under which others reach them
 * @param port of the bus; 0 for a free one
 * @param memberPort of Hazelcast; 0 for a free one
 * @param failureTimeout how long another host may be silent
 */
public record NetworkSettings(
        InetAddress bind,
        InetAddress advertised,
        int port,
        int memberPort,
        @Nullable MutualTls tls,
        Duration failureTimeout) {

    public NetworkSettings {
        if (advertised.isAnyLocalAddress()) {
            throw new IllegalArgumentException("other hosts cannot reach this one at " + advertised.getHostAddress()
                    + "; bind to one address, or advertise the one that they should use");
        }
    }

    /** The address with this name or these numbers. */
    public static InetAddress lookUp(String name) {
        try {
            return InetAddress.getByName(name);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("unknown address '" + name + "'", e);
        }
    }
}
