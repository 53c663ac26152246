/** Partial-order reduction: the choice of those moves of a state that suffice to keep every answer. */
@NullMarked
package org.klaim.check.internal.reduction;

import org.jspecify.annotations.NullMarked;
