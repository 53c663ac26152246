package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.nio.file.Path;
import org.klaim.Net;
import org.klaim.net.Host;
import org.klaim.net.Http;

/** A {@link PeerJvm} that serves the node {@code queue} over HTTP. Given a directory, it keeps the node on disk there. */
public final class GatewayPeer {
    static final String TOKEN = "0123456789abcdef0123456789abcdef0123456789abcdef";

    private GatewayPeer() {}

    public static void main(String[] arguments) throws IOException {
        Host.Builder builder = Host.builder().http(Http.on(0, TOKEN));
        Host host = arguments.length == 0
                ? builder.start(Net.builder().node("queue").build())
                : builder.data(Path.of(arguments[0]))
                        .start(Net.builder().replicatedNode("queue").build());
        PeerJvm.serve(host.httpAddress().orElseThrow().toString());
    }
}
