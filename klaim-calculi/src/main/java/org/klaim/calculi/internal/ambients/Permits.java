package org.klaim.calculi.internal.ambients;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.klaim.calculi.internal.term.Name;

/**
 * The header of an ambient with dynamic rights: its type, and who may still get in. No count is 0.
 *
 * @param crossing the groups whose ambients may go in or out
 * @param entering the groups whose code may arrive, each with the most that it may ask for
 */
record Permits(ProcessType type, Map<Name, PermitCount> crossing, Map<ProcessType, PermitCount> entering)
        implements AmbientHeader {
    static Permits none(ProcessType type) {
        return new Permits(type, Map.of(), Map.of());
    }

    Permits grantCrossing(Name group, PermitCount count) {
        return new Permits(type, changed(crossing, group, count::plus), entering);
    }

    Permits grantEntering(ProcessType code, PermitCount count) {
        return new Permits(type, crossing, changed(entering, code, count::plus));
    }

    /** What is left after an ambient of this group has crossed; empty if it may not. */
    Optional<Permits> afterCrossing(Name group) {
        return crossing.containsKey(group)
                ? Optional.of(new Permits(type, changed(crossing, group, PermitCount::minusOne), entering))
                : Optional.empty();
    }

    /** For each permit that admits code from this group with these rights, what is left after its use. */
    List<Permits> afterEntering(Name group, Rights asked) {
        return entering.keySet().stream()
                .filter(permit -> permit.group().equals(group) && asked.isWithin(permit.rights()))
                .map(permit -> new Permits(type, crossing, changed(entering, permit, PermitCount::minusOne)))
                .toList();
    }

    private static <K> Map<K, PermitCount> changed(
            Map<K, PermitCount> counts, K key, UnaryOperator<PermitCount> change) {
        Map<K, PermitCount> result = new LinkedHashMap<>(counts);
        PermitCount count = change.apply(counts.getOrDefault(key, new PermitCount(0)));
        result.compute(key, (unused, old) -> count.uses() == 0 ? null : count);
        return result;
    }
}
