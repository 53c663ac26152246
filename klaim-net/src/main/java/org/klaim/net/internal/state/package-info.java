/**
 * What all hosts agree on, as a deterministic state machine of log entries: the hosts, where nodes live, the fabric, and
 * the journals of replicated nodes. Entries and snapshots are stored, so their bytes are fixed. Start at {@code
 * ClusterState}.
 */
@NullMarked
package org.klaim.net.internal.state;

import org.jspecify.annotations.NullMarked;
