/** The bisimulation game, and barbed bisimilarity of closed terms. */
@NullMarked
package org.klaim.calculi.internal.game;

import org.jspecify.annotations.NullMarked;
