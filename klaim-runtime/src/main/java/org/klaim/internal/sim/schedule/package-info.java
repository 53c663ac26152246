/** What decides the order and timing of a simulated run: its seed, planned faults and scheduling choices, and virtual time. */
@NullMarked
package org.klaim.internal.sim.schedule;

import org.jspecify.annotations.NullMarked;
