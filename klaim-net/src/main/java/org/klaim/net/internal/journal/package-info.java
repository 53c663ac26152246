/** Turns the journal of a replicated node into commands for the cluster's log, and back, on the node's own host. */
@NullMarked
package org.klaim.net.internal.journal;

import org.jspecify.annotations.NullMarked;
