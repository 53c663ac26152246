package org.klaim.net.internal.http.access;

import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.value.Loc;

/**
 * The name of one token, and its rights.
 *
 * @param everywhere the rights at every node
 * @param byNode further rights, by the position of a declared node; they hold for the localities made there too
 * @param keyScope a hash of the name, which sets its idempotency keys apart; 0 for the main token
 */
record TokenGrant(String name, Set<Right> everywhere, Map<Integer, Set<Right>> byNode, long keyScope) {
    /** No token of a file has an empty name. */
    static final TokenGrant MAIN = new TokenGrant("", EnumSet.allOf(Right.class), Map.of(), 0);

    TokenGrant(String name, Set<Right> everywhere, Map<Integer, Set<Right>> byNode) {
        this(name, everywhere, byNode, RequestKey.of(name, "").client());
    }

    boolean isMain() {
        return name.isEmpty();
    }

    boolean allowsSomewhere(Right right) {
        return everywhere.contains(right) || byNode.values().stream().anyMatch(rights -> rights.contains(right));
    }

    boolean allows(Right right, Loc where) {
        return everywhere.contains(right)
                || byNode.getOrDefault(where.node(), Set.of()).contains(right);
    }
}
