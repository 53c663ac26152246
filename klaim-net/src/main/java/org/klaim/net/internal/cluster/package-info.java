/** Runs a host's {@code ClusterMember} for real: on the bus, a data directory and a thread. Start at {@code ClusterHost}. */
@NullMarked
package org.klaim.net.internal.cluster;

import org.jspecify.annotations.NullMarked;
