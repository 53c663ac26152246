package org.klaim.net.internal.membership;

import org.klaim.net.internal.bus.Address;

/** A host at some address, with its last heartbeat. */
record Peer(Address address, ClusterMessage.Heartbeat heartbeat) {}
