/** The Java API on top of a node, the same for the live engine and the simulator. Each of them is a {@code NodeAccess}. */
@NullMarked
package org.klaim.internal.api;

import org.jspecify.annotations.NullMarked;
