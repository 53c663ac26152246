package org.klaim.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.klaim.net.Hosts.patiently;

import com.hazelcast.core.Hazelcast;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.klaim.Net;

/** Klaim's Hazelcast members, in an application that uses Hazelcast too. */
class HazelcastPresenceTest {
    private static final Net NET = Net.builder().replicatedNode("queue").build();

    /** Each would keep a member from starting or joining, if it reached one. */
    private static final Map<String, String> OF_THE_APPLICATION = Map.of(
            "hazelcast.initial.min.cluster.size", "5",
            "hazelcast.operation.call.timeout.millis", "no number",
            "hazelcast.partition.count", "-1",
            "hazelcast.config", "no-such-file.xml");

    @Test
    void theApplicationsPropertiesAndItsShutdownAllDoNoHarm() throws Exception {
        OF_THE_APPLICATION.forEach(System::setProperty);
        try (Hosts hosts = new Hosts(NET)) {
            Host first = hosts.add("queue");
            Host second = hosts.add();
            first.space("queue").out("before");
            awaitMembersOf(first, second);

            Hazelcast.shutdownAll();
            assertThat(second.space("queue").inp("before")).isPresent();
            assertThat(second.hosts()).hasSize(2);
            awaitMembersOf(first, second);
        } finally {
            OF_THE_APPLICATION.keySet().forEach(System::clearProperty);
        }
        assertThat(Hazelcast.getAllHazelcastInstances()).isEmpty();
    }

    @Test
    void aMemberPortThatIsTakenIsRefused() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() ->
                            Host.builder().memberPort(taken.getLocalPort()).start(NET))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContainingAll("cannot listen on 127.0.0.1:" + taken.getLocalPort(), "member port");
        }
    }

    private static void awaitMembersOf(Host... hosts) {
        List<String> addresses =
                Stream.of(hosts).map(host -> host.address().orElseThrow()).toList();
        patiently()
                .untilAsserted(() -> assertThat(Hazelcast.getAllHazelcastInstances())
                        .hasSize(hosts.length)
                        .allSatisfy(member -> assertThat(member.getCluster().getMembers())
                                .allMatch(other -> other.isLiteMember()
                                        && other.getAddress().getHost().equals("127.0.0.1"))
                                .map(other -> other.getAttribute("klaim.host"))
                                .containsExactlyInAnyOrderElementsOf(addresses)));
    }
}
