package org.klaim.net.internal.presence;

import com.hazelcast.config.AdvancedNetworkConfig;
import com.hazelcast.config.Config;
import com.hazelcast.config.JavaSerializationFilterConfig;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.SerializationConfig;
import com.hazelcast.config.ServerSocketEndpointConfig;
import com.hazelcast.instance.EndpointQualifier;
import com.hazelcast.spi.MemberAddressProvider;
import com.hazelcast.spi.properties.ClusterProperty;
import com.hazelcast.spi.properties.HazelcastProperty;
import java.lang.reflect.Field;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.bus.NetworkSettings;

/**
 * Hazelcast's whole configuration. None of it comes from files, the environment or the application's system properties. There is no
 * multicast, no search for a cloud, no call home, no endpoint for clients, no data, and no socket on another address.
 */
final class MemberConfig {
    /** The attribute of a member that holds the address of its host's bus. */
    static final String HOST = "klaim.host";

    private static final String NEVER = String.valueOf(Integer.MAX_VALUE);

    private MemberConfig() {}

    /** @param contact a member to join; null to be the first */
    static Config of(NetworkSettings network, HostAddress host, String name, @Nullable HostAddress contact) {
        Config config = new Config().setClusterName(name).setLiteMember(true);
        config.setClassLoader(MemberConfig.class.getClassLoader());
        config.getMemberAttributeConfig().setAttribute(HOST, host.toString());
        config.getMetricsConfig().setEnabled(false);
        network(config.getAdvancedNetworkConfig(), network, contact);
        serialization(config.getSerializationConfig());
        shadowSystemProperties(config);
        properties(network).forEach((key, value) -> config.setProperty("hazelcast." + key, value));
        return config;
    }

    /** Hazelcast falls back on a system property for each one that the configuration lacks. */
    private static void shadowSystemProperties(Config config) {
        for (Field field : ClusterProperty.class.getFields()) {
            try {
                if (field.get(null) instanceof HazelcastProperty property
                        && property.getSystemProperty() != null
                        && property.getDefaultValue() != null) {
                    config.setProperty(property.getName(), property.getDefaultValue());
                }
            } catch (IllegalAccessException e) {
                throw new LinkageError("a public field cannot be read", e);
            }
        }
    }

    private static Map<String, String> properties(NetworkSettings network) {
        Map<String, String> all = new HashMap<>();
        all.put("phone.home.enabled", "false");
        all.put("discovery.enabled", "false");
        all.put("diagnostics.enabled", "false");
        all.put("socket.bind.any", "false");
        // Hazelcast connects from the address that it advertises, which behind a NAT is not this machine's.
        boolean isBehindNat = !network.advertised().equals(network.bind())
                && !network.advertised().isLoopbackAddress();
        all.put("socket.client.bind.any", String.valueOf(isBehindNat));
        all.put("prefer.ipv4.stack", "false");
        all.put("shutdownhook.enabled", "false");
        all.put("logging.type", "slf4j");
        all.put("health.monitoring.level", "OFF");

        // Hosts invite each other over the bus, so Hazelcast neither waits for more members nor merges clusters.
        all.put("wait.seconds.before.join", "0");
        all.put("max.wait.seconds.before.join", "0");
        all.put("connect.all.wait.seconds", "0");
        all.put("max.join.seconds", "3");
        all.put("merge.first.run.delay.seconds", NEVER);
        all.put("merge.next.run.delay.seconds", NEVER);
        all.put("graceful.shutdown.max.wait", "1");

        String patience = String.valueOf(Math.ceilDiv(network.failureTimeout().toMillis(), 1_000));
        all.put("heartbeat.interval.seconds", "1");
        all.put("max.no.heartbeat.seconds", patience);
        all.put("mastership.claim.timeout.seconds", patience);
        all.put("socket.connect.timeout.seconds", "2");

        all.put("partition.count", "1");
        all.put("operation.response.thread.count", "0");
        for (String pool : List.of("io", "event", "operation", "operation.generic")) {
            all.put(pool + ".thread.count", "1");
        }
        return all;
    }

    private static void network(AdvancedNetworkConfig config, NetworkSettings network, @Nullable HostAddress contact) {
        ServerSocketEndpointConfig members = new ServerSocketEndpointConfig();
        members.setPort(network.memberPort()).setPortAutoIncrement(false).setReuseAddress(true);
        config.setEnabled(true).setMemberEndpointConfig(members);
        config.getMemberAddressProviderConfig().setEnabled(true).setImplementation(new Addresses(network));
        JoinConfig join = config.getJoin();
        join.getMulticastConfig().setEnabled(false);
        join.getAutoDetectionConfig().setEnabled(false);
        join.getTcpIpConfig().setEnabled(true).setConnectionTimeoutSeconds(2);
        if (contact != null) {
            join.getTcpIpConfig().addMember(contact.toString());
        }
    }

    private static void serialization(SerializationConfig config) {
        // Hazelcast sends its own exceptions as serialized objects.
        JavaSerializationFilterConfig exceptions = new JavaSerializationFilterConfig().setDefaultsDisabled(true);
        exceptions.getWhitelist().addPrefixes("com.hazelcast.", "java.lang.", "java.util.", "java.io.", "[");
        config.setJavaSerializationFilterConfig(exceptions);
        JavaSerializationFilterConfig nothing = new JavaSerializationFilterConfig().setDefaultsDisabled(true);
        nothing.getBlacklist().addPrefixes("");
        try {
            config.getCompactSerializationConfig().setZeroConfigFilter(nothing);
        } catch (NoSuchMethodError expected) {
            // Hazelcast has this filter from 5.7 on, and an application may bring an older one.
        }
    }

    private record Addresses(NetworkSettings network) implements MemberAddressProvider {
        @Override
        public InetSocketAddress getBindAddress() {
            return new InetSocketAddress(network.bind(), network.memberPort());
        }

        @Override
        public InetSocketAddress getBindAddress(EndpointQualifier endpoint) {
            return getBindAddress();
        }

        @Override
        public InetSocketAddress getPublicAddress() {
            return new InetSocketAddress(network.advertised().getHostAddress(), network.memberPort());
        }

        @Override
        public InetSocketAddress getPublicAddress(EndpointQualifier endpoint) {
            return getPublicAddress();
        }
    }
}
