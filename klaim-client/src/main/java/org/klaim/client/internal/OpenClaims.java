package org.klaim.client.internal;

import java.util.LinkedHashSet;
import java.util.List;
import org.klaim.internal.model.Action;
import org.klaim.internal.value.Loc;

/** The claims that a client has handed out and not yet ended, so that closing it can give them back. Thread-safe. */
final class OpenClaims {
    /** Claims that users drop are never ended. Past this many the oldest are forgotten, and are left to lapse. */
    private static final int MOST = 65_536;

    private final LinkedHashSet<Lease> leases = new LinkedHashSet<>();

    private record Lease(Loc target, long number) {}

    synchronized void opened(Loc target, long claim) {
        leases.add(new Lease(target, claim));
        if (leases.size() > MOST) {
            leases.removeFirst();
        }
    }

    synchronized void ended(Action.Settle settle) {
        leases.remove(new Lease(settle.target(), settle.claim()));
    }

    /** The actions that give them all back, youngest first. */
    synchronized List<Action.Settle> returns() {
        return leases.reversed().stream()
                .map(lease -> Action.Settle.of(Action.Settlement.RETURN, lease.target(), lease.number()))
                .toList();
    }
}
