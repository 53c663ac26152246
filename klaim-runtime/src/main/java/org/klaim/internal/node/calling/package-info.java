/** The caller's side of an action: routing it to its target, timing out, and returning what was taken for nobody. */
@NullMarked
package org.klaim.internal.node.calling;

import org.jspecify.annotations.NullMarked;
