package org.klaim.check.internal.state;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/** Finds all that can be made from a value by applying some renamings again and again. */
public final class Orbits {
    private Orbits() {}

    /** The value itself comes first. The search stops once it has {@code most}. */
    public static <T, R> Set<T> of(T value, List<R> generators, BiFunction<T, R, T> apply, int most) {
        Set<T> orbit = new LinkedHashSet<>(List.of(value));
        Deque<T> pending = new ArrayDeque<>(orbit);
        while (!pending.isEmpty() && orbit.size() < most) {
            T next = pending.remove();
            for (R generator : generators) {
                T image = apply.apply(next, generator);
                if (orbit.add(image)) {
                    pending.add(image);
                }
            }
        }
        return orbit;
    }
}
