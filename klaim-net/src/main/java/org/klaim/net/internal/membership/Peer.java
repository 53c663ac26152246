package org.klaim.net.internal.membership;

import org.klaim.net.internal.bus.HostAddress;

/** A host at some address, with its last heartbeat. */
record Peer(HostAddress address, ClusterMessage.Heartbeat heartbeat) {}
