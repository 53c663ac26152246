/**
 * The Kell calculus, and its variant with shared components. Numbers refer to Schmitt and Stefani's paper on the first;
 * the rules H-... and SH-... are those of Hirschkoff, Hirschowitz, Pous, Schmitt and Stefani for the second.
 */
@NullMarked
package org.klaim.calculi.internal.kell;

import org.jspecify.annotations.NullMarked;
