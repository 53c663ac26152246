/** Searches among simulated runs: turns seeds into schedules, and shrinks a failure. */
@NullMarked
package org.klaim.internal.sim.explore;

import org.jspecify.annotations.NullMarked;
