package org.klaim.calculi.internal.ambients;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.term.Name;

/**
 * {@code gr(S, C, E, T)}: where the ambients of a group may stay, what they may cross, where they may send code, and
 * what is said in them.
 *
 * @param topic null for {@code shh}
 */
record GroupType(
        Set<Name> stay,
        Set<Name> cross,
        Set<Name> enter,
        @Nullable MessageType topic) {}
