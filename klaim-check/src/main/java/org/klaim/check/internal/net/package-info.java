/** A net as a transition system, put together from its states, moves, properties and reductions. */
@NullMarked
package org.klaim.check.internal.net;

import org.jspecify.annotations.NullMarked;
