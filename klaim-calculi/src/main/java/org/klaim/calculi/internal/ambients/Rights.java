package org.klaim.calculi.internal.ambients;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.MessageType.CapabilityType;
import org.klaim.calculi.internal.term.Name;

/**
 * {@code mc(C, E, T)}: where code may drive its ambient, where it may go itself, and what it talks about.
 *
 * @param topic null for {@code shh}
 */
record Rights(Set<Name> cross, Set<Name> enter, @Nullable List<MessageType> topic) {
    static final Rights NONE = new Rights(Set.of(), Set.of(), null);

    /** The order of Definition 2. */
    boolean isWithin(Rights other) {
        return other.cross.containsAll(cross)
                && other.enter.containsAll(enter)
                && (topic == null || topic.equals(other.topic));
    }

    /** The greatest rights within both. Two different topics have none. */
    Optional<Rights> meet(Rights other) {
        boolean silent = topic == null || other.topic == null;
        return silent || Objects.equals(topic, other.topic)
                ? Optional.of(new Rights(common(cross, other.cross), common(enter, other.enter), silent ? null : topic))
                : Optional.empty();
    }

    /** How many {@code mc} it has when it is written out. */
    int size() {
        int size = 1;
        for (MessageType type : topic == null ? List.<MessageType>of() : topic) {
            if (type instanceof CapabilityType(ProcessType usedIn, ProcessType continuesIn)) {
                size += usedIn.rights().size() + continuesIn.rights().size();
            }
        }
        return size;
    }

    private static Set<Name> common(Set<Name> first, Set<Name> second) {
        Set<Name> both = new LinkedHashSet<>(first);
        both.retainAll(second);
        return both;
    }
}
