package org.klaim.internal.model;

import java.util.List;
import org.klaim.internal.value.Loc;

/** At most {@code count} faults of one kind among some declared nodes; for cuts, on links with both ends there. */
public record FaultBudget(Kind kind, int count, List<Loc> among) {
    /** The faults that a budget can be spent on. */
    public enum Kind {
        CRASH,
        WIPE,
        KILL,
        LOSE,
        CUT,
        /** A tuple is doubled. */
        DUPLICATE,
        /** A crashed node restarts. */
        RESTART,
        /** The nodes are split in two, and may heal. */
        PARTITION,
        /** A failure detector errs. */
        SUSPECT
    }
}
