package org.klaim.calculi.internal.ambients;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.klaim.calculi.internal.ambients.MessageType.Arrow;
import org.klaim.calculi.internal.ambients.MessageType.OfGroup;
import org.klaim.calculi.internal.term.Name;

/** An {@code env} of M3: the types of groups, and the groups of free names. */
record M3Environment(Map<Name, GroupType> groups, Map<Name, Name> names) {
    static M3Environment empty() {
        return new M3Environment(new LinkedHashMap<>(), new LinkedHashMap<>());
    }

    /** Takes over the entries of another, which win. */
    void addAll(M3Environment other) {
        groups.putAll(other.groups);
        names.putAll(other.names);
    }

    M3Environment copy() {
        return new M3Environment(new LinkedHashMap<>(groups), new LinkedHashMap<>(names));
    }

    /** Whether the ambients of a free name can never move. */
    boolean isStill(Name name) {
        GroupType type = groups.get(names.get(name));
        return type != null && type.cross().isEmpty();
    }

    /** Every group that is mentioned, with a type or without. */
    Set<Name> allGroups() {
        Set<Name> all = new LinkedHashSet<>(groups.keySet());
        all.addAll(names.values());
        for (GroupType type : groups.values()) {
            all.addAll(type.stay());
            all.addAll(type.enter());
            if (type.topic() instanceof OfGroup(Name group)) {
                all.add(group);
            } else if (type.topic() instanceof Arrow(Name continuesIn, Name usedIn)) {
                all.addAll(List.of(continuesIn, usedIn));
            }
        }
        return all;
    }
}
