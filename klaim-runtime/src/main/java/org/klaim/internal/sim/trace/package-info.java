/** Records a simulated run, as a story or as a hash. */
@NullMarked
package org.klaim.internal.sim.trace;

import org.jspecify.annotations.NullMarked;
