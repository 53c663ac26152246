package org.klaim.calculi.internal.ambients;

import org.klaim.calculi.internal.term.Name;

/** {@code under E : g}: the environment and the group with which a term of M3 is typed. */
record M3Typing(M3Environment environment, Name group) {
    /** The term with its still ambients marked. Throws a {@link TypeClash} if it is not typed so. */
    AmbientTerm check(AmbientCalculus calculus, AmbientTerm term) {
        return new M3TypeChecker(environment, calculus.types).check(term, group);
    }
}
