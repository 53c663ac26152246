package org.klaim.calculi.internal.ambients;

import org.klaim.calculi.internal.term.Name;

/** The type of a message. M3 has the first two kinds, and M3 with dynamic rights the others. */
sealed interface MessageType {
    /** The name of an ambient of this group. */
    record OfGroup(Name group) implements MessageType {}

    /** {@code g -> h}, a capability of M3. */
    record Arrow(Name continuesIn, Name usedIn) implements MessageType {}

    /** The name of any ambient, or of any group. */
    enum Atom implements MessageType {
        AMB,
        GROUP
    }

    /** {@code g(G) ~> h(H)}. */
    record CapabilityType(ProcessType usedIn, ProcessType continuesIn) implements MessageType {}
}
