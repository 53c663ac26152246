/** Evaluates a net's properties along a simulated or live run, and combines the verdicts of many runs. */
@NullMarked
package org.klaim.internal.property;

import org.jspecify.annotations.NullMarked;
