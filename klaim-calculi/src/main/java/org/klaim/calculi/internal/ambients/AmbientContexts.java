package org.klaim.calculi.internal.ambients;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.klaim.calculi.internal.ambients.AmbientHeader.Mobility;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.term.Name;

/** The contexts that matter for barbed congruence in one ambient calculus: labels to prove it, and probes to refute it. */
interface AmbientContexts {
    /** A term with one hole. */
    interface Context extends UnaryOperator<AmbientTerm> {
        /** {@code - | part}. */
        static Context beside(AmbientTerm part) {
            return hole -> Parallel.of(hole, part);
        }
    }

    /** Probes around each other. */
    interface ProbeStack {
        AmbientTerm around(AmbientTerm term);

        /** The stacks with one more probe on the outside. */
        List<ProbeStack> extended();

        /** The entries of an {@code env} for the names and groups that the probes bring. */
        List<String> declarations();
    }

    /** The labels that only this calculus has, for a term with these free names. */
    List<Context> ownLabels(Set<Name> free);

    /** The stack of no probes, for terms with these free names. */
    ProbeStack noProbes(Set<Name> free);

    int mostProbes();

    /** What a context knows of its ambients of this name. */
    default Mobility mobility(Name name) {
        return Mobility.MAY_MOVE;
    }

    /** Whether the terms to compare have their still ambients marked, so that some steps are inert. */
    default boolean hasInertSteps() {
        return false;
    }
}
