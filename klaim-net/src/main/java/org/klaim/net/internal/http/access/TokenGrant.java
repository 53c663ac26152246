package org.klaim.net.internal.http.access;

import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.klaim.internal.value.Loc;

/**
 * The name of one token, and its rights.
 *
 * @param everywhere the rights at every node
 * @param byNode further rights, by the position of a declared node; they hold for the localities made there too
 */
record TokenGrant(String name, Set<Right> everywhere, Map<Integer, Set<Right>> byNode) {
    /** No token of a file has an empty name. */
    static final TokenGrant MAIN = new TokenGrant("", EnumSet.allOf(Right.class), Map.of());

    boolean isMain() {
        return name.isEmpty();
    }

    boolean allows(Right right, Loc where) {
        return everywhere.contains(right)
                || byNode.getOrDefault(where.node(), Set.of()).contains(right);
    }
}
