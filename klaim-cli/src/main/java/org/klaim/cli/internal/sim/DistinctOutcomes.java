package org.klaim.cli.internal.sim;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** The distinct outcomes of some runs. Those that differ only in the names that {@code new} made are one. */
final class DistinctOutcomes {
    private static final Pattern SECRET = Pattern.compile("#[0-9a-f]{9,16}@");

    private final Map<String, Map<Loc, List<TupleValue>>> all = new TreeMap<>();

    /** @param key the same for outcomes that are one */
    record Outcome(String key, Map<Loc, List<TupleValue>> spaces) {
        static Outcome of(Map<Loc, List<TupleValue>> spaces) {
            List<String> lines = new ArrayList<>();
            spaces.forEach((node, tuples) -> tuples.forEach(tuple -> lines.add(node.node() + " " + tuple)));
            return new Outcome(renamed(lines), spaces);
        }
    }

    void add(Outcome outcome) {
        all.putIfAbsent(outcome.key(), outcome.spaces());
    }

    Collection<Map<Loc, List<TupleValue>>> distinct() {
        return all.values();
    }

    /** Numbers the secrets in the order of the places where each occurs, which does not depend on their values. */
    private static String renamed(List<String> lines) {
        Map<String, List<String>> uses = new HashMap<>();
        for (String line : lines) {
            List<MatchResult> secrets = SECRET.matcher(line).results().toList();
            for (int i = 0; i < secrets.size(); i++) {
                uses.computeIfAbsent(secrets.get(i).group(), secret -> new ArrayList<>())
                        .add(SECRET.matcher(line).replaceAll("#") + i);
            }
        }
        Map<String, String> names = new HashMap<>();
        uses.entrySet().stream()
                .map(use -> Map.entry(
                        use.getKey(), use.getValue().stream().sorted().toList().toString()))
                .sorted(Map.Entry.comparingByValue())
                .forEach(use -> names.put(use.getKey(), "#" + names.size() + "@"));
        return lines.stream()
                .map(line -> SECRET.matcher(line).replaceAll(secret -> names.getOrDefault(secret.group(), "")))
                .sorted()
                .collect(Collectors.joining("\n"));
    }
}
