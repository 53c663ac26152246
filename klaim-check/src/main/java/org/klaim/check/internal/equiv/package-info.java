/** Compares two closed nets by the tuples that they show. Start at {@link EquivalenceCheck}. */
@NullMarked
package org.klaim.check.internal.equiv;

import org.jspecify.annotations.NullMarked;
