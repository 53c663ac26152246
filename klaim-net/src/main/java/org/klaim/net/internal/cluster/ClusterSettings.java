package org.klaim.net.internal.cluster;

import java.time.Duration;
import java.util.List;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.bus.NetworkSettings;

/**
 * How a host finds the others, and what it brings.
 *
 * @param trusted whether the user has declared the network trusted
 * @param seeds the addresses to look for a cluster at
 * @param nodes those that it starts with
 */
public record ClusterSettings(
        NetworkSettings network, boolean trusted, List<HostAddress> seeds, List<Loc> nodes, Duration joinTimeout) {}
