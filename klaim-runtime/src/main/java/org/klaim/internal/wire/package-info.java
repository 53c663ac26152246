/**
 * The binary format of what hosts send each other and store for replicated nodes.
 *
 * <p>It holds values, never class names or serialized objects, and decoding checks every length, index and depth.
 * Start at {@link org.klaim.internal.wire.WireCodec}.
 */
@NullMarked
package org.klaim.internal.wire;

import org.jspecify.annotations.NullMarked;
