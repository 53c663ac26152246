/** The simulator's engine: drives the real nodes from one event loop in virtual time. A {@link org.klaim.internal.sim.RunRequest} makes one run. */
@NullMarked
package org.klaim.internal.sim;

import org.jspecify.annotations.NullMarked;
