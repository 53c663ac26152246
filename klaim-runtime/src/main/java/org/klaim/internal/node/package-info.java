/**
 * The node state machine. It does no I/O and reads no clock, thread, hash order or unseeded random source: a {@link
 * org.klaim.internal.node.NodeDriver} brings it all that, live or simulated. Start at {@link org.klaim.internal.node.Node}.
 */
@NullMarked
package org.klaim.internal.node;

import org.jspecify.annotations.NullMarked;
