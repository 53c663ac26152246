/** The live engine: drives nodes with event loops, real time and virtual threads. Start at {@code LiveEngine}. */
@NullMarked
package org.klaim.net.internal.live;

import org.jspecify.annotations.NullMarked;
