package org.klaim.net.internal.cluster;

import org.jspecify.annotations.Nullable;
import org.klaim.net.internal.membership.ClusterStatus;
import org.klaim.net.internal.state.ClusterState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what an operator should know of the cluster, when it changes. Not thread-safe. */
final class StatusLog {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterHost.class);

    private final boolean warnsOfFewHosts;
    private @Nullable ClusterStatus last;
    private boolean hadMajority = true;
    private boolean wasProtected = true;

    /** @param warnsOfFewHosts whether the net has replicated nodes, and the host has a port for others to join */
    StatusLog(boolean warnsOfFewHosts) {
        this.warnsOfFewHosts = warnsOfFewHosts;
    }

    void review(ClusterStatus now) {
        if (last != null
                && last.host() == now.host()
                && (last.isAdmitted() || last.hosts().size() > 1)) {
            hosts(last, now);
        }
        last = now;
        if (hadMajority && !now.hasMajority()) {
            LOG.warn("replicated nodes, faults and logins wait, because {}", now.problem());
            hadMajority = false;
        } else if (!hadMajority && now.hasMajority() && now.isAdmitted()) {
            LOG.info("this host has a majority again");
            hadMajority = true;
        }
        int hosts = now.hosts().size();
        boolean isProtected = hosts >= ClusterState.HOSTS_FOR_PROTECTION;
        if (warnsOfFewHosts && now.isAdmitted() && isProtected != wasProtected) {
            wasProtected = isProtected;
            if (isProtected) {
                LOG.info("replicated nodes are protected, with {} hosts", hosts);
            } else {
                boolean isDurable = now.group() != null && now.group().isDurable();
                LOG.warn(
                        "replicated nodes are {}: that takes {} hosts, and the cluster has {}",
                        isDurable ? "on disk, but not protected from the loss of a host" : "not protected",
                        ClusterState.HOSTS_FOR_PROTECTION,
                        hosts);
            }
        }
    }

    private static void hosts(ClusterStatus before, ClusterStatus now) {
        before.hosts().forEach((host, address) -> {
            if (!now.hosts().containsKey(host) && host == now.host()) {
                LOG.warn("this host has been dropped from the cluster: it takes its nodes down, and joins again");
            } else if (!now.hosts().containsKey(host)) {
                boolean isLost =
                        now.addresses().containsKey(host) || now.hosts().containsValue(address);
                LOG.info(isLost ? "host {} is lost" : "host {} has left", address);
            }
        });
        now.hosts().forEach((host, address) -> {
            if (!before.hosts().containsKey(host)) {
                LOG.info("host {} has joined", address);
            }
        });
    }
}
