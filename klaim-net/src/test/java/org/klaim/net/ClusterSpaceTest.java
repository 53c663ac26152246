package org.klaim.net;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;
import org.klaim.Space;

class ClusterSpaceTest {
    abstract static class OnThreeHosts extends SpaceContract {
        final Hosts hosts;
        final Host client;
        final Host stranger;

        OnThreeHosts(boolean replicated) {
            hosts = new Hosts(net(replicated));
            hosts.add("store", "jobs");
            client = hosts.add("client");
            stranger = hosts.add();
        }

        @Override
        protected Space space() {
            return host().space("client").at("store");
        }

        @AfterAll
        void close() {
            hosts.close();
        }
    }

    @Nested
    class FromNodeToNode extends OnThreeHosts {
        FromNodeToNode() {
            super(false);
        }

        @Override
        protected Host host() {
            return client;
        }
    }

    @Nested
    class ReplicatedAndFromAHostWithNeitherNode extends OnThreeHosts {
        ReplicatedAndFromAHostWithNeitherNode() {
            super(true);
        }

        @Override
        protected Host host() {
            return stranger;
        }
    }
}
