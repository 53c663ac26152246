package org.klaim.net.internal.http.access;

import java.util.Set;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.http.exchange.HttpProblem;

/**
 * An authenticated client, which routes ask what it may do. Thread-safe.
 *
 * <p>Each check goes by the token file as it is now, so a revoked right also ends streams and waiting requests. A check
 * that fails throws an {@link HttpProblem} that names what is missing.
 */
public final class Principal {
    private record Cached(Object version, TokenGrant grant) {}

    private final TokenRegistry registry;
    private final BearerToken token;
    private final long keyScope;
    private volatile Cached cached;

    Principal(TokenRegistry registry, BearerToken token) {
        this.registry = registry;
        this.token = token;
        cached = new Cached(registry.version(), registry.grant(token));
        keyScope = cached.grant().keyScope();
    }

    /** Whether the token is still accepted. */
    public boolean isKnown() {
        return registry.knows(token);
    }

    /** An idempotency key within this token's own name space, so that no token is given the answers of another. */
    public RequestKey scoped(RequestKey key) {
        return keyScope == 0
                ? key
                : new RequestKey(key.client() ^ keyScope, key.sequence(), key.fingerprint(), key.acknowledged());
    }

    /** What this client may send beyond tuples, as far as the host allows it. */
    public Set<HostPermission> permissions() {
        return grant().isMain() ? registry.permissions() : Set.of();
    }

    public void require(Right right, Loc where) {
        TokenGrant grant = grant();
        if (!grant.allows(right, where)) {
            throw lacks(grant, "the right '" + right + "' at " + where.home());
        }
        if (right == Right.EVAL) {
            requirePermission(HostPermission.EVAL, "code");
        }
    }

    /** For views of the whole net, which may show any node's tuples. */
    public void requireEverywhere(Right right) {
        TokenGrant grant = grant();
        if (!grant.everywhere().contains(right)) {
            throw lacks(grant, "the right '" + right + "' at every node (\"*\")");
        }
    }

    /** For a kind of request that no right covers, such as "faults". */
    public void requireMain(String what) {
        TokenGrant grant = grant();
        if (!grant.isMain()) {
            throw lacks(grant, "the right to send " + what + ", which only the main token has");
        }
    }

    /** For code whose destination is not known yet. */
    public void requireAnyEval() {
        TokenGrant grant = grant();
        if (!grant.allowsSomewhere(Right.EVAL)) {
            throw lacks(grant, "the right 'eval'");
        }
        requirePermission(HostPermission.EVAL, "code");
    }

    public void requireFaults() {
        requireMain("faults");
        requirePermission(HostPermission.FAULTS, "faults");
    }

    private void requirePermission(HostPermission permission, String what) {
        if (!registry.permissions().contains(permission)) {
            throw new HttpProblem(
                    HttpProblem.FORBIDDEN,
                    "this host takes no " + what + " over HTTP; start it with --allow " + permission);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Every change makes a new version object.
    private TokenGrant grant() {
        Cached known = cached;
        Object version = registry.version();
        if (known.version() != version) {
            known = new Cached(version, registry.grant(token));
            cached = known;
        }
        return known.grant();
    }

    private static HttpProblem lacks(TokenGrant grant, String right) {
        return new HttpProblem(HttpProblem.FORBIDDEN, "the token '" + grant.name() + "' lacks " + right);
    }
}
