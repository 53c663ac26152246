/** Files of claims, and the claims that every calculus has. */
@NullMarked
package org.klaim.calculi.internal.claims;

import org.jspecify.annotations.NullMarked;
