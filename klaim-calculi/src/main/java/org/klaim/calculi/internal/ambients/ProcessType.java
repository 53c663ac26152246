package org.klaim.calculi.internal.ambients;

import org.klaim.calculi.internal.term.Name;

/** {@code g(G)}: code in an ambient of a group, with some rights. */
record ProcessType(Name group, Rights rights) {
    /** The group of the top level, which is in no ambient. */
    static final Name TOP = Name.of("top");
}
