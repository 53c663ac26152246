/**
 * One host's part in the cluster, as a state machine without I/O: finding the others, detecting failures, admitting and
 * dropping hosts, proposing to the log, and recovering from the loss of a majority. Start at {@code ClusterMember}.
 */
@NullMarked
package org.klaim.net.internal.membership;

import org.jspecify.annotations.NullMarked;
