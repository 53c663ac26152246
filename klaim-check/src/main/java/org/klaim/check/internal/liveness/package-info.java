/** Liveness: the search for a lasso, a fair run that goes on for ever or comes to rest and that breaks an {@code eventually} or a {@code stabilizes}. */
@NullMarked
package org.klaim.check.internal.liveness;

import org.jspecify.annotations.NullMarked;
