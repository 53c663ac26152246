package org.klaim.internal.model;

import java.util.LinkedHashSet;
import java.util.List;
import org.klaim.internal.value.Loc;

/** The claims and holds that callers have not yet ended, so that a clean shutdown can give them back. Thread-safe. */
public final class OpenLeases {
    /** Claims that users drop are never ended. Past this many the oldest are forgotten, and are left to lapse. */
    private static final int MOST_REMEMBERED = 65_536;

    private final LinkedHashSet<Lease> leases = new LinkedHashSet<>();

    private record Lease(Loc target, long number) {}

    public synchronized void opened(Loc target, long number) {
        leases.add(new Lease(target, number));
        if (leases.size() > MOST_REMEMBERED) {
            leases.removeFirst();
        }
    }

    public synchronized void ended(Action.Settle settle) {
        leases.remove(new Lease(settle.target(), settle.claim()));
    }

    /** The actions that give them all back, youngest first. */
    public synchronized List<Action.Settle> returns() {
        return leases.reversed().stream()
                .map(lease -> Action.Settle.of(Action.Settlement.RETURN, lease.target(), lease.number()))
                .toList();
    }
}
