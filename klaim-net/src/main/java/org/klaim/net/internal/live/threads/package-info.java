/** The threads of a live host: event loops for nodes, and virtual threads for agents. */
@NullMarked
package org.klaim.net.internal.live.threads;

import org.jspecify.annotations.NullMarked;
