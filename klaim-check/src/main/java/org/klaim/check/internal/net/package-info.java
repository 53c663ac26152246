/**
 * A net as a transition system. A state is a {@link FactMultiset} of {@link StateFact}s: tuples, processes, changed links and so on.
 * {@link EnabledMoves} says which {@link Move}s it allows, and {@link MoveEffects} what each leads to. Start at {@link NetSystem}.
 */
@NullMarked
package org.klaim.check.internal.net;

import org.jspecify.annotations.NullMarked;
