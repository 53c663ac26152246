/** The processes of a node, {@code .klaim} and Java: starting, scheduling and killing them. */
@NullMarked
package org.klaim.internal.node.process;

import org.jspecify.annotations.NullMarked;
