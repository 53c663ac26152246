package org.klaim.calculi.internal.ambients;

import java.util.List;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.EvidenceStep;

/** Says that a typing rule does not apply to a subterm. Its message names the rule, and the two things that clash. */
final class TypeClash extends RuntimeException {
    private final transient AmbientTerm subterm;

    TypeClash(String rule, AmbientTerm subterm, String clash) {
        super("rule (" + rule + ") fails: " + clash, null, false, false);
        this.subterm = subterm;
    }

    /** Whether a check of a term passes, and if not where it fails. */
    static ClaimAnswer answer(AmbientCalculus calculus, AmbientTerm term, String success, Runnable check) {
        try {
            check.run();
            return ClaimAnswer.of(true, success, List.of(EvidenceStep.of("The term", calculus.shown(term))));
        } catch (TypeClash clash) {
            return clash.answer(calculus);
        }
    }

    AmbientTerm subterm() {
        return subterm;
    }

    ClaimAnswer answer(AmbientCalculus calculus) {
        return ClaimAnswer.fails(getMessage(), List.of(EvidenceStep.of("The subterm", calculus.shown(subterm))));
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
