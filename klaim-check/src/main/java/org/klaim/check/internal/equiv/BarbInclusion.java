package org.klaim.check.internal.equiv;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.properties.StateObservation;
import org.klaim.check.internal.state.FactMultiset;

/** Whether whatever can be seen together in one net can be seen together in another, perhaps beside more. */
final class BarbInclusion {
    private static final int MOST_LISTED = 12;

    private final BarbTable barbs;
    private final ExploredNet larger;
    private final Set<Map<Integer, Integer>> exactly = new HashSet<>();
    private final Map<Integer, List<Map<Integer, Integer>>> byBarb = new HashMap<>();

    BarbInclusion(BarbTable barbs, ExploredNet larger) {
        this.barbs = barbs;
        this.larger = larger;
        for (StateObservation finding : larger.exploration().observations().keySet()) {
            if (finding instanceof StateObservation.ObservedTuples(FactMultiset tuples)) {
                Map<Integer, Integer> view = barbs.count(tuples);
                exactly.add(view);
                view.keySet()
                        .forEach(barb -> byBarb.computeIfAbsent(barb, unused -> new ArrayList<>())
                                .add(view));
            }
        }
    }

    /** A run of the smaller net that shows something new; null if it is included. */
    EquivalenceResult.@Nullable Clue excess(ExploredNet smaller) {
        for (StateObservation finding : smaller.exploration().observations().keySet()) {
            if (finding instanceof StateObservation.ObservedTuples(FactMultiset tuples)
                    && !covers(barbs.count(tuples))) {
                List<String> least = least(barbs.count(tuples));
                String text = "%s can show %s%s, and %s never can."
                        .formatted(smaller.name(), listed(least), least.size() > 1 ? " together" : "", larger.name());
                return smaller.clue(text, smaller.exploration().runTo(finding), 0);
            }
        }
        return null;
    }

    private boolean covers(Map<Integer, Integer> view) {
        if (view.isEmpty() || exactly.contains(view)) {
            return true;
        }
        return view.keySet().stream()
                .map(barb -> byBarb.getOrDefault(barb, List.of()))
                .min(Comparator.comparingInt(List::size))
                .orElseThrow()
                .stream()
                .anyMatch(other -> view.entrySet().stream()
                        .allMatch(wanted -> other.getOrDefault(wanted.getKey(), 0) >= wanted.getValue()));
    }

    /** As little of a view as is still not covered. */
    private List<String> least(Map<Integer, Integer> view) {
        for (int barb : List.copyOf(view.keySet())) {
            while (view.containsKey(barb)) {
                view.computeIfPresent(barb, (unused, copies) -> copies > 1 ? copies - 1 : null);
                if (covers(view)) {
                    view.merge(barb, 1, Integer::sum);
                    break;
                }
            }
        }
        List<String> texts = new ArrayList<>();
        view.forEach((barb, copies) -> texts.addAll(Collections.nCopies(copies, barbs.text(barb))));
        return texts;
    }

    static String listed(List<String> texts) {
        String first = texts.stream().sorted().limit(MOST_LISTED).collect(Collectors.joining(", "));
        return texts.size() > MOST_LISTED ? first + " and " + (texts.size() - MOST_LISTED) + " more" : first;
    }
}
