package org.klaim.calculi.internal.semantics;

/** A claim that has been read, and can be decided. */
@FunctionalInterface
public interface ClaimCheck {
    /** It may let the exception of a limit escape, which leaves the claim open. */
    ClaimAnswer decide(WorkBudget budget);
}
