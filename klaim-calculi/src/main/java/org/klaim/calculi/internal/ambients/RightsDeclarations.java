package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.klaim.calculi.internal.syntax.TermScanner;
import org.klaim.calculi.internal.term.Name;

/** The {@code group}, {@code type} and {@code order} declarations of one {@code .m3r} file. */
final class RightsDeclarations {
    private final Set<Name> groups = new LinkedHashSet<>();
    private final Map<String, Rights> types = new LinkedHashMap<>();
    private final Map<Name, Set<Name>> directlyAbove = new LinkedHashMap<>();

    /** Reads what follows {@code group}. */
    void declareGroups(TermScanner in) {
        do {
            if (!in.atSmallWord()) {
                throw in.expected("a group, which starts with a small letter");
            }
            groups.add(Name.of(in.word("a group")));
        } while (in.accept(","));
    }

    void declareOrder(Name lower, Name higher) {
        directlyAbove.computeIfAbsent(lower, unused -> new LinkedHashSet<>()).add(higher);
    }

    /** The abbreviations so far, to which a parser adds. */
    Map<String, Rights> types() {
        return types;
    }

    List<String> groupNames() {
        return groups.stream().map(Name::text).toList();
    }

    boolean isGroup(Name name) {
        return groups.contains(name) || name.equals(ProcessType.TOP);
    }

    /** Whether code in one group may grant permits on the ambients of another. */
    boolean administers(Name granter, Name target) {
        List<Name> reached = new ArrayList<>(List.of(target));
        Set<Name> seen = new HashSet<>(reached);
        for (int i = 0; i < reached.size(); i++) {
            directlyAbove.getOrDefault(reached.get(i), Set.of()).stream()
                    .filter(seen::add)
                    .forEachOrdered(reached::add);
        }
        return seen.contains(granter);
    }

    /** The declarations as the lines of a file. */
    String print() {
        StringBuilder text =
                new StringBuilder(groups.isEmpty() ? "" : "group " + String.join(", ", groupNames()) + "\n");
        directlyAbove.forEach(
                (lower, above) -> above.forEach(higher -> text.append("order " + lower + " < " + higher + "\n")));
        Map<String, Rights> earlier = new LinkedHashMap<>();
        types.forEach((name, rights) -> {
            text.append("type " + name + " = " + new AmbientTypePrinter(earlier).writtenOut(rights) + "\n");
            earlier.put(name, rights);
        });
        return text.toString();
    }
}
