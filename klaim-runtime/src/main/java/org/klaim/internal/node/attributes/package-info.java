/** A node's attributes, and the actions on them: {@code send}, {@code receive}, {@code await} and {@code set}. */
@NullMarked
package org.klaim.internal.node.attributes;

import org.jspecify.annotations.NullMarked;
