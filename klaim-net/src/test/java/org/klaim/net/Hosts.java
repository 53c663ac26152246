package org.klaim.net;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.klaim.Net;

/** Hosts of one cluster in the test's own JVM, on real sockets. Closing it closes them. */
final class Hosts implements AutoCloseable {
    private final Net net;
    private final List<Host> all = new ArrayList<>();

    Hosts(Net net) {
        this.net = net;
    }

    /** Waits long enough for a busy machine. */
    static ConditionFactory patiently() {
        return await().atMost(Duration.ofSeconds(90)).pollInterval(Duration.ofMillis(20));
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** A builder for the next host. A pause of this JVM is not to look like a failure. */
    Host.Builder builder() {
        Host.Builder builder = Host.builder().failureTimeout(Duration.ofMinutes(1));
        all.forEach(host -> builder.join(host.address().orElseThrow()));
        return builder;
    }

    Host add(String... nodes) {
        return add(builder().nodes(nodes));
    }

    Host add(Host.Builder builder) {
        Host host = builder.start(net);
        all.add(host);
        return host;
    }

    void remove(Host host) {
        all.remove(host);
        host.close();
    }

    @Override
    public void close() {
        all.reversed().forEach(Host::close);
    }
}
