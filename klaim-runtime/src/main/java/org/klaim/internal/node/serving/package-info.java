/** The target's side of an action: waiting for reach, room or a match, taking effect, and answering. */
@NullMarked
package org.klaim.internal.node.serving;

import org.jspecify.annotations.NullMarked;
