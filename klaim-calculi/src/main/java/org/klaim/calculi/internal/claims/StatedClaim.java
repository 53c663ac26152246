package org.klaim.calculi.internal.claims;

import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * One claim of a file.
 *
 * @param text what it says, on one line
 * @param subject its first term
 */
public record StatedClaim(String name, String text, TextSpan source, TermInCalculus<?> subject, ClaimCheck check) {
    /** Never throws for a limit: the answer is then open. */
    public ClaimAnswer decide(WorkBudget budget) {
        return LargeStack.call(() -> {
            try {
                return check.decide(budget);
            } catch (WorkBudget.Exhausted e) {
                return ClaimAnswer.open(e.getMessage());
            } catch (TermLimitException e) {
                return ClaimAnswer.open(e.getMessage());
            } catch (OutOfMemoryError e) {
                // All that the search held is garbage now.
                return ClaimAnswer.open("the search filled its memory; allow more, as in KLAIM_OPTS=-Xmx8g");
            }
        });
    }
}
