/** Evaluates a net's properties during a simulated run, and combines the verdicts of many runs. */
@NullMarked
package org.klaim.internal.sim.property;

import org.jspecify.annotations.NullMarked;
