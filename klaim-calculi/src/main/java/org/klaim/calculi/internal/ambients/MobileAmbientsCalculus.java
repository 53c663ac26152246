package org.klaim.calculi.internal.ambients;

import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.syntax.TermReader;

/** Mobile Ambients without messages and replication, as Bonchi, Gadducci and Monreale give it. */
final class MobileAmbientsCalculus extends AmbientCalculus {
    MobileAmbientsCalculus() {
        super(AmbientNormalizer.ExtraLaw.NEW_PASSES_PREFIX);
    }

    @Override
    public String name() {
        return "Mobile Ambients";
    }

    @Override
    public AmbientTerm read(TermReader in) {
        return new MobileAmbientsParser(in).process();
    }

    @Override
    public boolean lacksClaim(String operator) {
        return operator.equals("safe");
    }

    @Override
    public @Nullable ClaimCheck readClaim(AmbientTerm subject, TermReader in) {
        boolean weak = in.accept("~~");
        if (!weak && !in.accept("~")) {
            return null;
        }
        return new BarbedCongruence(this, new MobileAmbientsContexts(), subject, in.termOf(this), weak);
    }
}
