package org.klaim.net.client;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;
import org.klaim.Space;
import org.klaim.client.Client;
import org.klaim.net.Host;
import org.klaim.net.Http;
import org.klaim.net.SpaceContract;

/** The contract of every {@link Space}, through {@code klaim-client}. */
class ClientSpaceTest {
    abstract static class ThroughGateway extends SpaceContract {
        private final Host host;
        final Client client;

        ThroughGateway(boolean replicated) throws IOException {
            host = Host.builder().http(Http.on(0, "secret").allowEval()).start(net(replicated));
            client = Client.connect(List.of(host.httpAddress().orElseThrow()), "secret");
        }

        @Override
        protected Host host() {
            return host;
        }

        @AfterAll
        void close() {
            client.close();
            host.close();
        }
    }

    @Nested
    class PlainNode extends ThroughGateway {
        PlainNode() throws IOException {
            super(false);
        }

        @Override
        protected Space space() {
            return client.space("store");
        }
    }

    @Nested
    class ReplicatedNodeOverALink extends ThroughGateway {
        ReplicatedNodeOverALink() throws IOException {
            super(true);
        }

        @Override
        protected Space space() {
            return client.space("client").at("store");
        }
    }
}
