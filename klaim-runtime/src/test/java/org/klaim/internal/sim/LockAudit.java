package org.klaim.internal.sim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.klaim.Hold;
import org.klaim.internal.value.Loc;

/** Checks that the lock of a locality never has two holders who believe in it, and that its fences grow. */
final class LockAudit {
    private final PromiseAuditor auditor;
    private final Map<Loc, List<Hold>> holds = new HashMap<>();

    LockAudit(PromiseAuditor auditor) {
        this.auditor = auditor;
    }

    void acquired(Loc where, Hold hold) {
        if (!hold.isHeld()) {
            return;
        }
        List<Hold> earlier = holds.computeIfAbsent(where, unused -> new ArrayList<>());
        for (Hold other : earlier) {
            auditor.note("a lock that changed hands");
            if (other.isHeld()) {
                auditor.complaints.add(hold.tuple() + " and " + other.tuple() + " are held at once");
            } else if (other.fence() >= hold.fence()) {
                auditor.complaints.add("the fence of " + hold.tuple() + " is not above that of " + other.tuple());
            }
        }
        earlier.add(hold);
    }
}
