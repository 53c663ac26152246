/**
 * The simulator: drives the real nodes from one scheduler, in virtual time, with every choice taken from a seed.
 *
 * <p>A {@link org.klaim.internal.sim.Schedule} says what is left to chance in one run, an {@link
 * org.klaim.internal.sim.RunRequest} makes the run, and a {@link org.klaim.internal.sim.RunResult} is what came of it.
 */
@NullMarked
package org.klaim.internal.sim;

import org.jspecify.annotations.NullMarked;
