package org.klaim.benchmarks.internal.trial;

import com.hazelcast.config.Config;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import java.util.List;
import java.util.UUID;

/** Plain Hazelcast members for the baselines, kept on loopback. */
final class HazelcastMembers {
    static final String LOOPBACK = "127.0.0.1";

    private HazelcastMembers() {}

    /** Starts a member, which joins the one at the given {@link #address}, if any. */
    static HazelcastInstance start(List<String> contact) {
        Config config = new Config().setClusterName("baseline");
        config.setProperty("hazelcast.phone.home.enabled", "false");
        config.setProperty("hazelcast.socket.bind.any", "false");
        config.setProperty("hazelcast.logging.type", "none");
        config.setProperty("hazelcast.wait.seconds.before.join", "0");
        config.setProperty("hazelcast.max.wait.seconds.before.join", "0");
        config.getNetworkConfig().setPort(0).setPortAutoIncrement(false);
        config.getNetworkConfig().getInterfaces().setEnabled(true).addInterface(LOOPBACK);
        JoinConfig join = config.getNetworkConfig().getJoin();
        join.getMulticastConfig().setEnabled(false);
        join.getAutoDetectionConfig().setEnabled(false);
        join.getTcpIpConfig().setEnabled(true).setMembers(contact);
        config.getMemberAttributeConfig()
                .setAttribute("__vertx.nodeId", UUID.randomUUID().toString());
        config.getQueueConfig("default").setBackupCount(1);
        config.getQueueConfig("backups-2-*").setBackupCount(2);
        config.getTopicConfig("ordered").setGlobalOrderingEnabled(true);
        return Hazelcast.newHazelcastInstance(config);
    }

    static String address(HazelcastInstance member) {
        return LOOPBACK + ":"
                + member.getCluster().getLocalMember().getAddress().getPort();
    }
}
