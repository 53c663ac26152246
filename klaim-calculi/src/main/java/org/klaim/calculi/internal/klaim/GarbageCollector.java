package org.klaim.calculi.internal.klaim;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;

/** Drops the private names that nothing can ever use, with all that only waits or lies at them. */
final class GarbageCollector {
    private GarbageCollector() {}

    /**
     * Marks and sweeps. A part is live unless its anchor is a restricted name that no live part mentions.
     *
     * @param anchor the name at which a part only lies or waits; null if the part can act by itself
     * @param isWeak whether a part, such as a link, keeps no name alive and goes with any that it mentions
     */
    static <P extends CalculusTerm> ScopedParts<P> collect(
            ScopedParts<P> scope, Function<P, @Nullable Name> anchor, Predicate<P> isWeak) {
        if (scope.names().isEmpty()) {
            return scope;
        }
        Map<Name, List<P>> dead = new HashMap<>();
        scope.names().forEach(name -> dead.put(name, new ArrayList<>()));
        Deque<P> live = new ArrayDeque<>();
        for (P part : scope.parts()) {
            if (!isWeak.test(part)) {
                List<P> anchored = dead.get(anchor.apply(part));
                (anchored == null ? live : anchored).add(part);
            }
        }
        Consumer<Name> mark = name -> {
            List<P> revived = name.isFree() ? null : dead.remove(name);
            if (revived != null) {
                revived.forEach(live::add);
            }
        };
        while (!live.isEmpty() && !dead.isEmpty()) {
            FreeNames.forEach(live.remove(), mark);
        }
        if (dead.isEmpty()) {
            return scope;
        }
        Predicate<P> goes = part -> isWeak.test(part)
                ? FreeNames.of(part).stream().anyMatch(dead::containsKey)
                : dead.containsKey(anchor.apply(part));
        return new ScopedParts<>(
                scope.names().stream().filter(name -> !dead.containsKey(name)).toList(),
                scope.parts().stream().filter(goes.negate()).toList());
    }
}
