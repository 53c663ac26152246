/** Runs Java agents in a simulation one at a time, and detects those that escape the simulator's control. */
@NullMarked
package org.klaim.internal.sim.agent;

import org.jspecify.annotations.NullMarked;
