/** Walks and graphs of a term's reductions, as text for commands and reports. */
@NullMarked
package org.klaim.calculi.internal.explore;

import org.jspecify.annotations.NullMarked;
